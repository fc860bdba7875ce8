; Where the DOS's first page lies. A machine without RAM at 0 has its DOS and programs built for another
; place: see RELOCATED in build.mk.
        .ifndef PAGE_ZERO
PAGE_ZERO = 0
        .endif
