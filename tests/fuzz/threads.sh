#!/usr/bin/env bash
# Usage: threads.sh FOLDER TEST...
# Runs the tests on FOLDER/lab80. Reports go to files, since some tests kill their server and read none.
set -u
folder=$(realpath "$1")
shift
rm -f "$folder"/report.*
LAB80=$folder/lab80 TSAN_OPTIONS="log_path=$folder/report second_deadlock_stack=1" \
  node tests/support/run-suites.js "$@"
status=$?
for report in "$folder"/report.*; do
  if [[ -e $report ]]; then
    cat "$report"
    status=1
  fi
done
exit $status
