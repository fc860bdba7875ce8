# A sprint needs its tail calls made into jumps and its `struct step` dissolved into host registers, in every
# flavour. The sanitizers that would hinder this still see the same instructions in the careful steps.
SPRINT_FLAGS := -O2 -fno-tree-vectorize -fno-stack-protector -fno-sanitize-address-use-after-scope \
                -fno-sanitize=alignment,null,object-size,pointer-overflow
# A handler is fastest within one cache line, with a jump of its own after each branch. Clang lacks these options.
SPRINT_TUNING := $(if $(findstring clang,$(CC)),,-falign-functions=64 -ftracer -fno-crossjumping -fno-tree-tail-merge)

$(BUILD)/%_sprint.o: FILE_FLAGS = $(SPRINT_FLAGS) -fcf-protection=none $(if $(findstring /release/,$@),$(SPRINT_TUNING))

# The pairs take long to compile, and consist of instructions that the sanitizers see in the single handlers.
# Below -O2, only GCC makes jumps of tail calls.
QUICK_PAIRS := -fno-sanitize=all $(if $(findstring clang,$(CC)),,-O1 -foptimize-sibling-calls)
$(BUILD)/%_pairs_sprint.o: SPRINT_FLAGS += -g0 $(if $(findstring /release/,$@),,$(QUICK_PAIRS))

# ThreadSanitizer would slow guests to below real time, and whoever runs a CPU also touches its machine, which it sees.
$(BUILD)/tsan/core/cpu/%.o: FLAGS_tsan := -O2 -g1
