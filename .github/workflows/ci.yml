name: CI

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "0 3 * * 1"
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 240
    steps:
      - uses: actions/checkout@v4
      - uses: Swatinem/rust-cache@v2
        with:
          cache-on-failure: true
      - name: Keep the FPGA tools and their machine code
        uses: actions/cache@v4
        with:
          path: ~/.cache/relight/tools
          key: tools-${{ runner.os }}-${{ hashFiles('bitstreams/src/tools/pinned.rs', 'bitstreams/src/tools/suite.rs', 'tests/formal/requirements.txt') }}
      # Each entry is named by the hash of its inputs and tools, so those of any earlier commit are safe to start from.
      - name: Restore compiled designs, routes and proofs
        id: results
        uses: actions/cache/restore@v4
        with:
          path: |
            ~/.cache/relight/verilator
            ~/.cache/relight/routes
            ~/.cache/relight/proofs
          key: results-${{ runner.os }}-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: results-${{ runner.os }}-
      - run: ${{ github.event_name == 'schedule' && 'tests/sweep' || 'tests/run' }}
      - name: Drop those that no run has used for a week
        run: |
          cd ~/.cache/relight
          find proofs -type f -mtime +7 -delete
          find verilator routes -name '*.sha256' -mtime +7 | while read -r sum; do rm -f "${sum%.sha256}"*; done
      - name: Keep the rest
        if: ${{ !cancelled() }}
        uses: actions/cache/save@v4
        with:
          path: |
            ~/.cache/relight/verilator
            ~/.cache/relight/routes
            ~/.cache/relight/proofs
          key: ${{ steps.results.outputs.cache-primary-key }}

  hardware:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: hardware/run
