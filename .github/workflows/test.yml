name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  NO_COLOR: "1"
  DENO_VERSION: 2.9.6

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - run: deno fmt --check
      - run: deno lint
      # AssemblyScript is checked by its own compiler, in the test that rebuilds the core.
      - run: git ls-files -z '*.ts' '*.tsx' ':!tests' ':!core-wasm/assembly' | xargs -0 deno check

  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - run: deno task test

  build:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - run: deno task compile:all
      # An artifact forgets which files are executable, and a tar file does not.
      - run: tar -cf executables.tar dist
      - uses: actions/upload-artifact@v7
        with:
          name: executables
          path: executables.tar
          compression-level: 0

  executables:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-latest, file: denet-x86_64-pc-windows-msvc.exe }
          - { os: macos-latest, file: denet-aarch64-apple-darwin }
          - { os: macos-15-intel, file: denet-x86_64-apple-darwin }
          - { os: ubuntu-latest, file: denet-x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, file: denet-aarch64-unknown-linux-gnu }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v6
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - uses: actions/download-artifact@v8
        with:
          name: executables
      - run: tar -xf executables.tar
      - run: deno test -A --no-check tests/packaging/compiled.ts
        env:
          DENET_EXECUTABLE: dist/${{ matrix.file }}

  deno-compile:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v6
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - run: deno task compile
      - run: deno test -A --no-check tests/packaging/compiled.ts
        env:
          DENET_EXECUTABLE: dist/denet
