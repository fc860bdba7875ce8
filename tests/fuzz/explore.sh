#!/usr/bin/env bash
# Usage: explore.sh FOLDER SECONDS [TARGET...]
# Runs FOLDER/fuzzer on each target in turn. What it has learnt stays in FOLDER/corpus for the next time.
set -u
folder=$1
seconds=$2
shift 2
targets=${*:-$(env -u TARGET "$folder/fuzzer")}
export UBSAN_OPTIONS=print_stacktrace=1
TIMEFORMAT='%1U + %1S CPU-seconds'

status=0
for target in $targets; do
  corpus=$folder/corpus/$target
  log=$folder/$target.log
  mkdir -p "$corpus"
  if cpu=$({ time TARGET=$target SEEDS=$corpus "$folder/fuzzer" -max_total_time="$seconds" -timeout=20 \
    -rss_limit_mb=2048 -malloc_limit_mb=512 -print_final_stats=1 -artifact_prefix="$folder/$target-" \
    "$corpus" >"$log" 2>&1; } 2>&1); then
    verdict='ok  '
  else
    verdict=FAIL
    status=1
    grep -v '^#[0-9]' "$log" | tail -n 60
  fi
  echo "$verdict $target: $(sed -n 's/^stat::number_of_executed_units: *//p' "$log") executions, $cpu"
done
exit $status
