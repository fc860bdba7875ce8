# A sprint needs its tail calls made into jumps and its `struct step` dissolved into host registers, in every
# flavour. Vector instructions and merged branches only slow its tiny handlers down.
$(BUILD)/%_sprint.o: FILE_FLAGS := -O2 -g0 -fno-tree-vectorize -fno-stack-protector -fcf-protection=none \
                                   -fno-sanitize-address-use-after-scope -fno-sanitize=alignment,null,object-size,pointer-overflow
