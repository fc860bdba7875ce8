#include "core/media/lzhuf.h"

#include "core/base/memory.h"

enum {
    LITERALS = 256,
    SHORTEST_MATCH = 3,
    LONGEST_MATCH = 60,
    SYMBOLS = LITERALS + LONGEST_MATCH - SHORTEST_MATCH + 1,
    NODES = 2 * SYMBOLS - 1,
    ROOT = NODES - 1,
    HALVING_WEIGHT = 0x8000,
    DISTANCE_LOW_BITS = 6,
};

/* Nodes are kept in order of weight, with siblings side by side. */
struct tree {
    struct node {
        uint16_t weight;
        uint16_t child; /* The first of two, or NODES plus the symbol of a leaf. */
    } nodes[NODES];
    uint16_t parents[NODES];
};

struct bits {
    struct bytes bytes;
    size_t position;
};

static unsigned take_bit(struct bits *bits) {
    size_t position = bits->position++;
    return position / 8 < bits->bytes.size ? bits->bytes.data[position / 8] >> (7 - position % 8) & 1 : 0;
}

static void adopt_children(struct tree *tree, unsigned node) {
    unsigned child = tree->nodes[node].child;
    if (child < NODES) {
        tree->parents[child] = tree->parents[child + 1] = node;
    }
}

/* Builds the tree over the leaves, which fill its first places. */
static void join_leaves(struct tree *tree) {
    for (unsigned child = 0, end = SYMBOLS; end < NODES; child += 2, end++) {
        struct node joined = {tree->nodes[child].weight + tree->nodes[child + 1].weight, child};
        unsigned place = end;
        for (; tree->nodes[place - 1].weight > joined.weight; place--) {
            tree->nodes[place] = tree->nodes[place - 1];
        }
        tree->nodes[place] = joined;
    }
    for (unsigned node = 0; node < NODES; node++) {
        adopt_children(tree, node);
    }
}

static void halve_weights(struct tree *tree) {
    unsigned leaves = 0;
    for (unsigned node = 0; node < NODES; node++) {
        if (tree->nodes[node].child >= NODES) {
            tree->nodes[leaves++] =
                (struct node){(tree->nodes[node].weight + 1) / 2, tree->nodes[node].child};
        }
    }
    join_leaves(tree);
}

static void count_symbol(struct tree *tree, unsigned symbol, unsigned node) {
    if (tree->nodes[ROOT].weight == HALVING_WEIGHT) {
        halve_weights(tree);
        for (node = 0; node < ROOT && tree->nodes[node].child != NODES + symbol;) {
            node++;
        }
    }
    while (node != ROOT) {
        struct node raised = {tree->nodes[node].weight + 1, tree->nodes[node].child};
        unsigned place = node;
        while (place + 1 < ROOT && tree->nodes[place + 1].weight < raised.weight) {
            place++;
        }
        tree->nodes[node] = tree->nodes[place];
        tree->nodes[place] = raised;
        adopt_children(tree, node);
        adopt_children(tree, place);
        node = tree->parents[place];
    }
    tree->nodes[ROOT].weight++;
}

static unsigned take_symbol(struct tree *tree, struct bits *bits) {
    unsigned node = ROOT;
    while (tree->nodes[node].child < NODES) {
        node = tree->nodes[node].child + take_bit(bits);
    }
    unsigned symbol = tree->nodes[node].child - NODES;
    count_symbol(tree, symbol, node);
    return symbol;
}

/* The high bits have a fixed canonical code, and the low bits follow as they are. */
static size_t take_distance(struct bits *bits) {
    static const uint8_t codes_of_length[] = {0, 0, 1, 3, 8, 12, 24, 16};
    unsigned high = 0, code = 0;
    for (size_t i = 0; i < COUNT_OF(codes_of_length); i++) {
        code = code << 1 | take_bit(bits);
        if (code < codes_of_length[i]) {
            break;
        }
        code -= codes_of_length[i];
        high += codes_of_length[i];
    }
    size_t distance = high + code;
    for (unsigned i = 0; i < DISTANCE_LOW_BITS; i++) {
        distance = distance << 1 | take_bit(bits);
    }
    return distance + 1;
}

void lzhuf_unpack(struct bytes packed, size_t limit, struct buffer *output) {
    struct tree tree;
    for (unsigned symbol = 0; symbol < SYMBOLS; symbol++) {
        tree.nodes[symbol] = (struct node){1, NODES + symbol};
    }
    join_leaves(&tree);
    struct bits bits = {.bytes = packed};
    while (bits.position < 8 * packed.size && output->size <= limit) {
        unsigned symbol = take_symbol(&tree, &bits);
        if (symbol < LITERALS) {
            buffer_append_u8(output, symbol);
            continue;
        }
        size_t distance = take_distance(&bits);
        for (unsigned length = symbol - LITERALS + SHORTEST_MATCH; length > 0; length--) {
            /* The window starts out full of spaces. */
            buffer_append_u8(output, distance <= output->size ? output->data[output->size - distance] : ' ');
        }
    }
}
