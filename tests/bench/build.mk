# `make bench` runs every tests/bench/NAME.bench.js, and `make bench ONLY=NAME` one of them.
# BENCH_FILES_NAME lists what a benchmark needs beside build/lab80.
BENCHMARKS := $(or $(ONLY),$(patsubst tests/bench/%.bench.js,%,$(wildcard tests/bench/*.bench.js)))
BENCH := $(BUILD)/tests/bench

BENCH_FILES_cpu := $(BENCH)/cpu_speed $(BENCH)/workload_z80.bin $(BENCH)/workload_8080.bin

$(BENCH)/cpu_speed: $(BUILD)/release/tests/bench/cpu_speed.o $(BUILD)/release/liblab80.a
	$(Q)mkdir -p $(@D)
	$(Q)$(CC) $(LDFLAGS) $^ $(LDLIBS) -l:libz80ex.a -o $@

$(BENCH)/workload_%.bin: tests/bench/workload.s
	$(Q)mkdir -p $(@D)
	$(Q)$(Z80_TOOL)as --fatal-warnings --defsym USES_Z80=$(if $(filter z80,$*),1,0) -o $(@:.bin=.o) $<
	$(Q)$(Z80_TOOL)ld -Ttext 0 -e 0 --oformat binary -o $@ $(@:.bin=.o)

.PHONY: bench run-benchmarks
bench:
	$(Q)tools/install-packages.sh build test
	$(Q)$(MAKE) run-benchmarks

run-benchmarks: $(BUILD)/lab80 $(NODE_MODULES) $$(foreach name,$(BENCHMARKS),$$(BENCH_FILES_$$(name)))
	$(Q)node tests/bench/run.js $(ONLY)
