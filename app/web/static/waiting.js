// Loads the paper once the exam opens. A class's browsers spread their requests over a few seconds.

import { pageData } from "./dom.js";

const HOUR = 3600;

setTimeout(() => location.reload(), 1000 * (Math.min(pageData().wait, HOUR) + 5 * Math.random()));
