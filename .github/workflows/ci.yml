name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    # The test tools are Debian's. Some tests make their own mount and network namespaces.
    container:
      image: debian:12
      options: --privileged --init
    env:
      LANG: C.UTF-8
    steps:
      - uses: actions/checkout@v4
      # Debian 12's own Node.js is too old for ESLint and the BACnet client.
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: bash .ci/run
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: test-reports
          path: "**/target/*-reports/"
