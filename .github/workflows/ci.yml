name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages, and needs to be root for that.
    container:
      image: debian:bookworm
      options: --init
    timeout-minutes: 90
    steps:
      - run: apt-get update -q && apt-get install -qy --no-install-recommends ca-certificates git procps
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: .ci/run
