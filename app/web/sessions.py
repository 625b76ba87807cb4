"""The instructor's sign-ins. They live in memory, so a restart ends them."""

from __future__ import annotations

import hmac
import secrets
from dataclasses import dataclass, field
from datetime import datetime, timedelta

COOKIE = "lpexam"
LIFETIME = timedelta(hours=12)


@dataclass(frozen=True)
class Session:
    """Every form must send back `form_token`, which a page of another site cannot know."""

    cookie: str
    form_token: str
    ends: datetime


@dataclass
class Sessions:
    _open: dict[str, Session] = field(default_factory=dict)

    def start(self, now: datetime) -> Session:
        self._open = {key: session for key, session in self._open.items() if session.ends > now}
        session = Session(secrets.token_urlsafe(32), secrets.token_urlsafe(32), now + LIFETIME)
        self._open[session.cookie] = session
        return session

    def find(self, cookie: str, now: datetime) -> Session | None:
        session = self._open.get(cookie)
        return session if session and session.ends > now else None

    def end(self, session: Session) -> None:
        self._open.pop(session.cookie, None)


def is_same_secret(typed: str, secret: str) -> bool:
    return hmac.compare_digest(typed.strip().encode(errors="replace"), secret.encode())
