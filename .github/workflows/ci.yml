name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      # The oldest Node that Gavel can be installed from. The runner has PostgreSQL and a browser.
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      # The run lists the suites that it skips, in this log and in the job's summary.
      - run: bash .ci/run
      - name: Say what else is left out
        if: ${{ !cancelled() }}
        run: |
          tee -a "$GITHUB_STEP_SUMMARY" <<'END'

          GAVEL_CORPUS names public test data that is not in the repository, so this job runs without it. The tests of
          Snapshot therefore use the stand-in's schema and not the hub's own. See docs/testing.md.

          The benchmarks (`npm run bench`) and the long run of the fault test are not run here.
          END

  image:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - run: docker build --tag gavel .
      - run: docker run --rm gavel --version
