# A GitHub Actions workflow for a course's repository: copy it to .github/workflows/problem-set.yml.
# It builds the problem set from exam.toml, checks every key, and offers the results for download.
#
# Keep that repository private: the seed in exam.toml gives every key. Pin lpexam to one version in
# its requirements.txt, so that each run makes the same papers. Each run starts afresh, so a changed
# roster can change other students' papers; `variants = N` with a fixed N is the safe choice here.
name: problem set

on:
  push:
    paths: [exam.toml, students.csv, requirements.txt]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install -r requirements.txt
      # The embedded engine needs no TeX.
      - run: lpexam build exam.toml --out problem-set --engine typst
      - run: lpexam verify problem-set
      - uses: actions/upload-artifact@v4
        with:
          name: handout
          path: problem-set/handout
      - uses: actions/upload-artifact@v4
        with:
          name: keys-and-manifest
          path: problem-set/private
