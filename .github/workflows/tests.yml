name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    # The lane under Wine is made for Debian 12.
    container: python:3.11-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # These computers have no LibreOffice. The Linux job runs the tests that need it.
      - run: python scripts/test.py -q -m "not libreoffice"

  bundle:
    runs-on: windows-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python scripts/bundle.py
      - name: Make a Word report with the bundle's own Python
        run: |
          Expand-Archive dist/tbxl-windows.zip unpacked
          unpacked/tbxl/tbxl.cmd analyze docs/simulated-children.csv --missing 99 -o report.docx
      - uses: actions/upload-artifact@v4
        with:
          name: tbxl-windows
          path: dist/tbxl-windows.zip
