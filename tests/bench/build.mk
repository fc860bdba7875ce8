# `make bench` runs every tests/bench/NAME.bench.js, and `make bench ONLY=NAME` one of them.
# BENCH_FILES_NAME lists what a benchmark needs beside build/lab80.
BENCHMARKS := $(or $(ONLY),$(patsubst tests/bench/%.bench.js,%,$(wildcard tests/bench/*.bench.js)))
BENCH := $(BUILD)/tests/bench

BENCH_FILES_cpu := $(BENCH)/cpu_speed_static $(BENCH)/cpu_speed_shared \
                   $(foreach kind,MIXED COMPUTATION ONLY_8080,$(BENCH)/workload_$(kind).bin)

PEER_static := -l:libz80ex.a
PEER_shared := -lz80ex
$(BENCH)/cpu_speed_static $(BENCH)/cpu_speed_shared: $(BENCH)/cpu_speed_%: $(BUILD)/release/tests/bench/cpu_speed.o $(BUILD)/release/liblab80.a
	$(Q)mkdir -p $(@D)
	$(Q)$(CC) $(LDFLAGS) $^ $(LDLIBS) $(PEER_$*) -o $@

$(BENCH)/workload_%.bin: tests/bench/workload.s
	$(Q)mkdir -p $(@D)
	$(Q)$(Z80_TOOL)as --fatal-warnings --defsym KIND_$*=1 -o $(@:.bin=.o) $<
	$(Q)$(Z80_TOOL)ld -Ttext 0 -e 0 --oformat binary -o $@ $(@:.bin=.o)

# Release 0.1.0 comes from this clone's own history.
RELEASE_COMMIT := 003f201
BENCH_FILES_release = $(if $(shell git rev-parse -q --verify '$(RELEASE_COMMIT)^{commit}' 2>/dev/null),$(BENCH)/release/build/lab80)
$(BENCH)/release/build/lab80:
	$(Q)mkdir -p $(BENCH)/release
	$(Q)git archive $(RELEASE_COMMIT) | tar -x -C $(BENCH)/release
	$(Q)$(MAKE) -s -C $(BENCH)/release build/lab80

.PHONY: bench run-benchmarks
bench:
	$(Q)tools/install-packages.sh build test
	$(Q)$(MAKE) run-benchmarks

run-benchmarks: $(BUILD)/lab80 $(NODE_MODULES) $$(foreach name,$(BENCHMARKS),$$(BENCH_FILES_$$(name)))
	$(Q)node tests/bench/run.js $(ONLY)

.PHONY: soak
MINUTES := 20
soak: all
	$(Q)$(MAKE) -s $(NODE_MODULES)
	$(Q)node tests/bench/soak.js $(MINUTES)
