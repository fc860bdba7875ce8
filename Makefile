# `make` builds build/lab80. docs/development.md explains the other targets.
VERSION := 0.2.0
BUILD := build
HOSTS := $(BUILD)/hosts
MAKEFLAGS += --no-builtin-rules --no-print-directory
ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(shell nproc)
endif
.DELETE_ON_ERROR:
.SECONDARY:
.SECONDEXPANSION:
.DEFAULT_GOAL := all
-include local.mk

Q := $(if $(V),,@)
NODE_MODULES := node_modules/.package-lock.json

include tools/c.mk
include core/firmware/build.mk
-include web/build.mk
include tools/refusals/build.mk
include tools/embed.mk
include courses/build.mk
include tests/build.mk
include packaging/build.mk
include tools/hosts/build.mk

# The goals that people type install what is missing first, then build in a second make, which
# sees the new libraries.
.PHONY: all run lint format clean
all:
	$(Q)tools/install-packages.sh build
	$(Q)$(MAKE) $(if $(V),,-s) $(BUILD)/lab80

run: all
	$(BUILD)/lab80 serve --config configs/lab80.json

lint:
	$(Q)tools/install-packages.sh build lint
	$(Q)$(MAKE) -s $(NODE_MODULES)
	$(Q)C_FLAGS='$(C_DIALECT)' tools/lint.sh $(FILES)

format: $(NODE_MODULES)
	$(Q)tools/lint.sh --format $(FILES)

$(NODE_MODULES): package-lock.json
	$(Q)npm ci --silent
	$(Q)touch $@

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD) -path $(HOSTS) -prune -o -name '*.d' -print 2>/dev/null)
