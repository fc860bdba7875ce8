# Bundles the client into build/web/. Lazily loaded parts get names with a hash, so only the page is listed
# here. main.css holds the styles of those parts too.
WEB_SOURCES := $(shell find web -type f)
WEB_FILES := $(BUILD)/web/index.html $(BUILD)/web/openapi.json

$(BUILD)/tools/bundle-page.cjs: tools/bundle-page.ts $(NODE_MODULES)
	$(Q)node_modules/.bin/esbuild $< --bundle --platform=node --packages=external --log-level=warning --outfile=$@

$(BUILD)/web/index.html: $(BUILD)/tools/bundle-page.cjs $(WEB_SOURCES)
	$(Q)rm -rf $(@D)
	$(Q)NODE_PATH=node_modules node $< $(@D)
	$(Q)cp web/icon.svg $(@D)

# The server without its page, which cannot be finished before the routes are known.
$(BUILD)/tools/list_routes: $(call objects,release,tools/list_routes.c tools/no_page.c) \
                            $(BUILD)/release/liblab80.a $(CONTENT)
	$(Q)mkdir -p $(@D)
	$(Q)$(CC) $(LDFLAGS) $^ $(LDLIBS) -o $@

# It keeps its date while the list is the same, so that most changes to the server leave the page alone.
$(BUILD)/routes.json: $(BUILD)/tools/list_routes
	$(Q)$(EMULATOR) $< | cmp -s - $@ || $(EMULATOR) $< >$@

$(BUILD)/web/openapi.json: $(BUILD)/routes.json $(BUILD)/web/index.html
	$(Q)node_modules/.bin/esbuild web/openapi/main.ts --bundle --log-level=warning \
	  --define:ROWS="$$(cat $<)" --outfile=$(BUILD)/openapi.js
	$(Q)node $(BUILD)/openapi.js >$@
