/* Runs the lane kernels of each instruction set on the same drawn tables, and prints a digest of
 * what each computes. It fails if two sets differ. `make test-processors` compares other builds. */
#include <math.h>
#include <stdio.h>

#include "lanes.h"

enum { CASES = 300, MOST_WIDTH = 3 * BLOCK, MARGIN = 2 * BLOCK, INCREMENTS = 4, VALUES = 5 };
enum { STATES = 9, LEAVES = 12, SHARED = 6, DAYS = 7, ARCS = 60, NODES = ARCS + 2 };
enum { ROOM = 2 * MARGIN + NODES * MOST_WIDTH };

static uint64_t seed;

static uint32_t below(uint32_t limit) {
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(seed >> 33) % limit;
}

static uint64_t digested(uint64_t digest, const void *data, size_t size) {
    for (size_t i = 0; i < size; i++) digest = (digest ^ ((const uint8_t *)data)[i]) * 0x100000001B3u;
    return digest;
}

/* Small, large and full costs, so that sums saturate now and then. */
static void draw_costs(uint16_t *narrow, double *wide, int count) {
    for (int i = 0; i < count; i++) {
        const uint32_t kind = below(8);
        narrow[i] = (uint16_t)(kind == 0 ? SATURATED : below(kind == 1 ? SATURATED : 3000));
        wide[i] = kind == 0 ? INFINITY : narrow[i] / 7.0;
    }
}

static struct {
    int width;
    int32_t shifts[INCREMENTS * INCREMENTS];
    uint16_t narrow_masks[INCREMENTS * INCREMENTS * MOST_WIDTH], narrow_prices[DAYS * VALUES];
    double wide_masks[INCREMENTS * INCREMENTS * MOST_WIDTH], wide_prices[DAYS * VALUES];
    uint16_t narrow_nodes[ROOM];
    double wide_nodes[ROOM];
} drawn;

static void draw_tables(void) {
    drawn.width = BLOCK * (1 + (int)below(3));
    for (int i = 0; i < INCREMENTS * INCREMENTS; i++) drawn.shifts[i] = (int)below(2 * BLOCK) - BLOCK;
    draw_costs(drawn.narrow_masks, drawn.wide_masks, INCREMENTS * INCREMENTS * MOST_WIDTH);
    draw_costs(drawn.narrow_prices, drawn.wide_prices, DAYS * VALUES);
    draw_costs(drawn.narrow_nodes, drawn.wide_nodes, ROOM);
}

static uint64_t after_a_day(const Kernels *kernels, uint64_t digest) {
    static uint16_t narrow[(LEAVES + SHARED + STATES) * MOST_WIDTH];
    static double wide[(LEAVES + SHARED + STATES) * MOST_WIDTH];
    const int width = drawn.width, nodes = (LEAVES + SHARED) * width;
    Entry entries[LEAVES / 3];
    int32_t targets[LEAVES];
    Merge merges[SHARED + STATES];
    for (int i = 0; i < LEAVES / 3; i++) {
        entries[i].value = (int)below(VALUES);
        entries[i].increment = (int)below(INCREMENTS);
        entries[i].stop = 3 * (i + 1);
    }
    for (int i = 0; i < LEAVES; i++) targets[i] = (int)below(STATES) * width;
    for (int i = 0; i < SHARED + STATES; i++) {
        const uint32_t places = LEAVES + (i < SHARED ? i : SHARED);
        uint16_t narrow_costs[2];
        double wide_costs[2];
        draw_costs(narrow_costs, wide_costs, 2);
        merges[i].a = (int)below(places) * width;
        merges[i].b = (int)below(places) * width;
        merges[i].narrow_a = narrow_costs[0] * 0x10001u;
        merges[i].narrow_b = narrow_costs[1] * 0x10001u;
        merges[i].wide_a = wide_costs[0];
        merges[i].wide_b = wide_costs[1];
    }
    const Program program = {LEAVES / 3, SHARED, STATES, width, entries, targets, merges};
    const int used = BLOCK * (1 + (int)below(width / BLOCK));
    memset(narrow, 0, sizeof narrow);
    memset(wide, 0, sizeof wide);
    kernels->narrow_day(&program, used, drawn.narrow_prices, drawn.shifts, drawn.narrow_masks,
                        drawn.narrow_nodes + MARGIN, narrow, narrow + nodes);
    kernels->wide_day(&program, used, drawn.wide_prices, drawn.shifts, drawn.wide_masks,
                      drawn.wide_nodes + MARGIN, wide, wide + nodes);
    return digested(digested(digest, narrow, sizeof narrow), wide, sizeof wide);
}

static uint64_t after_a_walk(const Kernels *kernels, uint64_t digest) {
    Arc arcs[ARCS] = {{0}};
    uint16_t narrow_costs[ARCS];
    double wide_costs[ARCS];
    int32_t followed[DAYS];
    draw_costs(narrow_costs, wide_costs, ARCS);
    for (int day = 0; day < DAYS; day++) followed[day] = (int)below(INCREMENTS) * INCREMENTS;
    for (int i = 0; i < ARCS; i++) {
        /* A shifted load must not reach the node being written, as no mask here need hide it. */
        arcs[i].node = (uint16_t)(2 + i);
        arcs[i].next = (uint16_t)below(1 + i);
        arcs[i].so_far = (uint16_t)below(3 + i);
        arcs[i].day = (uint16_t)below(DAYS);
        arcs[i].value = (uint8_t)below(VALUES);
        arcs[i].increment = (uint8_t)below(INCREMENTS);
    }
    const Corridor corridor = {drawn.width, VALUES, followed, drawn.shifts};
    kernels->narrow_walk(arcs, arcs + ARCS, narrow_costs, &corridor, drawn.narrow_prices,
                         drawn.narrow_masks, drawn.narrow_nodes + MARGIN);
    kernels->wide_walk(arcs, arcs + ARCS, wide_costs, &corridor, drawn.wide_prices,
                       drawn.wide_masks, drawn.wide_nodes + MARGIN);
    digest = digested(digest, drawn.narrow_nodes, sizeof drawn.narrow_nodes);
    return digested(digest, drawn.wide_nodes, sizeof drawn.wide_nodes);
}

int main(void) {
    uint64_t first = 0;
    int differs = 0;
    for (int set = 0; set <= best_instruction_set(); set++) {
        uint64_t digest = 0;
        seed = 1;
        for (int i = 0; i < CASES; i++) {
            draw_tables();
            digest = after_a_day(&KERNELS[set], digest);
            digest = after_a_walk(&KERNELS[set], digest);
        }
        printf("%s %08x%08x\n", KERNELS[set].name, (unsigned)(digest >> 32), (unsigned)digest);
        if (!set) first = digest;
        differs |= digest != first;
    }
    return differs;
}
