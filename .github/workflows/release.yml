name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    uses: ./.github/workflows/ci.yml

  programs:
    strategy:
      matrix:
        include:
          # The oldest runner, since a program needs the glibc that it was built with.
          - { runner: ubuntu-22.04, name: linux-x86_64 }
          - { runner: macos-14, name: macos-arm64 }
          - { runner: windows-2022, name: windows-x86_64 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    env:
      # So that the program needs no Visual C++ runtime beside it.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - name: Build the command, and the abi3 wheel
        run: |
          pip install --constraint tests/python/requirements.txt maturin
          maturin build --release --locked --out dist
          cargo build --release --locked --workspace --bin relight
      - name: Pack the command
        if: runner.os != 'Windows'
        run: |
          cp target/release/relight .
          tar -czf "dist/relight-${{ matrix.name }}.tar.gz" relight LICENSE-APACHE LICENSE-MIT
      - name: Pack the command for Windows
        if: runner.os == 'Windows'
        run: |
          cp target/release/relight.exe .
          python -m zipfile -c "dist/relight-${{ matrix.name }}.zip" relight.exe LICENSE-APACHE LICENSE-MIT
      - name: Try both
        run: |
          ./relight sim cu20029 --text Hello --engine native --json | grep -F '"Hello '
          pip install dist/*.whl
          python -c "import relight; relight.simulate('cu20029', text='Hello', engine='native').expect('Hello')"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: dist

  bitstreams:
    runs-on: ubuntu-24.04
    timeout-minutes: 180
    steps:
      - uses: actions/checkout@v4
      - name: Build every module for every board
        run: |
          cargo run --locked -- release -o relight-bitstreams
          mkdir dist
          tar -czf dist/relight-bitstreams.tar.gz relight-bitstreams
          cp relight-bitstreams/README.md dist/notes.md
      - uses: actions/upload-artifact@v4
        with:
          name: bitstreams
          path: dist

  publish:
    needs: [test, programs, bitstreams]
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Attach them to the tag
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          for file in relight-*; do sha256sum "$file" > "$file.sha256"; done
          gh release view "$GITHUB_REF_NAME" > /dev/null ||
            gh release create "$GITHUB_REF_NAME" --verify-tag --notes-file notes.md
          gh release upload "$GITHUB_REF_NAME" --clobber relight-*
