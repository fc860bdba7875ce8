# `make install` and `make deb`. docs/install.md explains them.
PREFIX ?= /usr/local
SYSCONFDIR ?= $(if $(filter /usr,$(PREFIX)),/etc,$(PREFIX)/etc)
UNITDIR ?= $(PREFIX)/lib/systemd/system

.PHONY: install install-built uninstall deb
install: all
	$(Q)$(MAKE) install-built

# Paths are quoted for the shell, since a home folder's name may have spaces.
install-built:
	$(Q)install -D -m 755 $(BUILD)/lab80 "$(DESTDIR)$(PREFIX)/bin/lab80"
	$(Q)install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/man/man1" packaging/lab80.1
	$(Q)install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/lab80" configs/*
	$(Q)for file in README.md CHANGELOG.md $$(find docs -type f); do \
	  install -D -m 644 "$$file" "$(DESTDIR)$(PREFIX)/share/doc/lab80/$$file" || exit; done
	$(Q)ln -sfn ../../lab80 "$(DESTDIR)$(PREFIX)/share/doc/lab80/configs"
	$(Q)install -m 644 LICENSE "$(DESTDIR)$(PREFIX)/share/doc/lab80/copyright"
	$(Q)packaging/bundled-licences.sh >>"$(DESTDIR)$(PREFIX)/share/doc/lab80/copyright"
	$(Q)install -D -m 644 -t "$(DESTDIR)$(UNITDIR)" configs/lab80.service
	$(Q)sed -i 's|/usr/bin/lab80|"$(PREFIX)/bin/lab80"|; s|/etc\(/lab80/lab80.json\)|"$(SYSCONFDIR)\1"|' \
	  "$(DESTDIR)$(UNITDIR)/lab80.service"
	$(Q)test -e "$(DESTDIR)$(SYSCONFDIR)/lab80/lab80.json" || \
	  install -D -m 644 configs/service.json "$(DESTDIR)$(SYSCONFDIR)/lab80/lab80.json"
	@echo "installed $(DESTDIR)$(PREFIX)/bin/lab80"

# The configuration and the data stay.
uninstall:
	rm -rf "$(DESTDIR)$(PREFIX)/bin/lab80" "$(DESTDIR)$(PREFIX)/share/man/man1/lab80.1" \
	  "$(DESTDIR)$(PREFIX)/share/lab80" "$(DESTDIR)$(PREFIX)/share/doc/lab80" "$(DESTDIR)$(UNITDIR)/lab80.service"

deb:
	$(Q)tools/install-packages.sh build deb
	$(Q)$(MAKE) $(if $(V),,-s) $(BUILD)/lab80
	$(Q)packaging/build-deb.sh $(VERSION) $(BUILD)
