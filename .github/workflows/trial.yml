# Packs the tarball once, and uses it through git on each system. `.ci/run` runs the tests.
name: Trial

on: [push, pull_request]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  pack:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: npm ci --no-audit --no-fund
      - run: mv "$(npm pack --silent)" zipdoc.tgz
      - uses: actions/upload-artifact@v4
        with:
          name: tarball
          path: zipdoc.tgz

  trial:
    needs: pack
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        node: ["20.15.0", "22", latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
      - uses: actions/download-artifact@v5
        with:
          name: tarball
      - run: node scripts/trial.js zipdoc.tgz | tee result.json
      - uses: actions/upload-artifact@v4
        with:
          name: result-${{ matrix.os }}-${{ matrix.node }}
          path: result.json

  same-bytes:
    needs: trial
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v5
        with:
          pattern: result-*
      - run: jq --exit-status --slurp 'map(.stored) | unique | length == 1' result-*/result.json
