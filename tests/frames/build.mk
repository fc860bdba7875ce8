TEST_FILES += $(BUILD)/asan/tests/frames/encode

$(BUILD)/asan/tests/frames/encode: $(call objects,asan,tests/frames/encode.c $(wildcard protocol/frame_*.c) \
                                     core/base/buffer.c core/base/memory.c)
	$(Q)$(CC) $(FLAGS_asan) $(LDFLAGS) $^ -o $@
