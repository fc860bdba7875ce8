TEST_FILES += $(BUILD)/tests/small_disk.so

$(BUILD)/tests/small_disk.so: tests/e2e/small_disk.c
	$(Q)mkdir -p $(@D) && $(CC) $(C_DIALECT) $(C_WARNINGS) $(CFLAGS) $(LDFLAGS) -shared -fPIC $< -o $@

TEST_FILES += $(BUILD)/tests/openssh/sshd

$(BUILD)/tests/openssh/sshd:
	$(Q)tools/unpack-sshd.sh $(@D)
