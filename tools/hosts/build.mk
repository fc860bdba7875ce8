# The tests on other hosts than this one (docs/development.md).
DEBIAN_ROOT := $(HOSTS)/debian13
ARCH := arm64

.PHONY: test-debian13 test-cross run-cross-tests
test-debian13:
	$(Q)tools/install-packages.sh root
	$(Q)tools/hosts/in-root.sh trixie '$(DEBIAN_ROOT)' make test $(if $(ONLY),ONLY='$(ONLY)')

TRIPLE_arm64 := aarch64-linux-gnu
TRIPLE_armhf := arm-linux-gnueabihf
TRIPLE_i386 := i686-linux-gnu
QEMU_arm64 := qemu-aarch64
QEMU_armhf := qemu-arm
QEMU_i386 := qemu-i386
TRIPLE = $(or $(TRIPLE_$(ARCH)),$(error ARCH is one of arm64, armhf and i386))
SYSROOT = $(abspath $(HOSTS)/$(ARCH)-libraries)
CROSS_TESTS = $(filter tests/machine/% tests/formats/%,$(NODE_TESTS)) tests/e2e/time-travel.test.js \
              tests/e2e/configuration.test.js $(UNIT_SOURCES)

test-cross:
	$(Q)tools/install-packages.sh build test cross-$(ARCH)
	$(Q)$(MAKE) -s $(HOSTS)/$(ARCH)-libraries.unpacked
	$(Q)$(MAKE) run-cross-tests BUILD=$(HOSTS)/$(ARCH) CC='$(TRIPLE)-gcc --sysroot=$(SYSROOT)' AR=$(TRIPLE)-ar \
	  EMULATOR='$(QEMU_$(ARCH)) -L $(SYSROOT)' UNIT_FLAVOUR=release ONLY='$(or $(ONLY),$(CROSS_TESTS))'

$(HOSTS)/%-libraries.unpacked: tools/packages.txt tools/hosts/unpack-libraries.sh
	$(Q)tools/hosts/unpack-libraries.sh $* $(basename $@)
	$(Q)touch $@

# The kernel cannot start another architecture's program, so the tests get a script in its place.
%.emulated: %
	$(Q)printf '#!/bin/sh\nexec %s %s "$$@"\n' '$(EMULATOR)' '$(abspath $<)' >$@ && chmod +x $@

run-cross-tests: $(addsuffix .emulated,$(BUILD)/lab80 $(CHOSEN_UNITS)) $(NODE_MODULES)
	$(Q)LAB80=$(abspath $<) LAB80_FAST=$(abspath $<) \
	  node tests/support/run-suites.js $(CHOSEN_SCRIPTS) $(CHOSEN_UNITS:=.emulated)
