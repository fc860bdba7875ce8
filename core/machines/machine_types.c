#include "core/machines/alphatronic_p2/alphatronic_p2.h"
#include "core/machines/alphatronic_pc/alphatronic_pc.h"
#include "core/machines/ct80/ct80.h"
#include "core/machines/ct80/grip1.h"
#include "core/machines/ct80/prof80.h"
#include "core/machines/machine_type.h"
#include "core/machines/z9001/z9001.h"

const struct machine_type *const machine_types[] = {
    &alphatronic_pc_type, &ct80_type, &prof80_type, &grip1_type, &z9001_type, &alphatronic_p2_type, NULL,
};
