/* The two loops, for one instruction set and kind of lane. Its includer defines:
 *
 *   NAME(x)   the set's function or type x: Vector, load, store, add, min, spread and spread_cost
 *   Lane      the lanes' type, and COST(x) the member of a Merge that holds such a cost
 *   STEP      the lanes in one Vector
 *   TARGET    what the compiler must be told to use the set */

/* `width` and `length` are constants for nodes of one block, whose inner loops then vanish. */
TARGET INLINE void NAME(day_of)(int width, int length, DAY_PARAMETERS(Lane)) {
    const Program own = *program; /* A copy, which no store can be thought to change. */
    const int32_t *target = own.targets;
    const Merge *merge = own.merges;
    Lane *to = scratch;
    for (int e = 0; e < own.entry_count; e++) {
        const Entry entry = own.entries[e];
        const Lane *from = after + shifts[entry.increment];
        const Lane *mask = masks + entry.increment * width;
        const NAME(Vector) price = NAME(spread)(prices[entry.value]);
        const NAME(Vector) first = NAME(add)(NAME(load)(mask), price);
        for (const int32_t *stop = own.targets + entry.stop; target < stop; target++) {
            const Lane *node = from + *target;
            NAME(store)(to, NAME(add)(NAME(load)(node), first));
            for (int i = STEP; i < length; i += STEP) {
                const NAME(Vector) cost = NAME(add)(NAME(load)(mask + i), price);
                NAME(store)(to + i, NAME(add)(NAME(load)(node + i), cost));
            }
            to += width;
        }
    }
    for (int part = 0; part < 2; part++, to = nodes) {
        const Merge *stop = merge + (part ? own.states : own.shared);
        for (; merge < stop; merge++, to += width) {
            const Lane *a = scratch + merge->a;
            const Lane *b = scratch + merge->b;
            const NAME(Vector) cost_a = NAME(spread_cost)(merge->COST(_a));
            const NAME(Vector) cost_b = NAME(spread_cost)(merge->COST(_b));
            for (int i = 0; i < length; i += STEP) {
                const NAME(Vector) over_a = NAME(add)(NAME(load)(a + i), cost_a);
                const NAME(Vector) over_b = NAME(add)(NAME(load)(b + i), cost_b);
                NAME(store)(to + i, NAME(min)(over_a, over_b));
            }
        }
    }
}

/* One day of the whole automaton. */
TARGET static inline void NAME(day)(DAY_PARAMETERS(Lane)) {
    if (program->width == BLOCK)
        NAME(day_of)(BLOCK, BLOCK, program, used, prices, shifts, masks, after, scratch, nodes);
    else
        NAME(day_of)(program->width, used, program, used, prices, shifts, masks, after, scratch,
                     nodes);
}

TARGET INLINE void NAME(walk_of)(int width, WALK_PARAMETERS(Lane)) {
    const Corridor own = *corridor;
    for (; arc < stop; arc++, costs++) {
        const int move = own.followed[arc->day] + arc->increment;
        const Lane *mask = masks + move * width;
        const Lane *next = nodes + arc->next * width + own.shifts[move];
        const Lane *so_far = nodes + arc->so_far * width;
        Lane *node = nodes + arc->node * width;
        const NAME(Vector) price = NAME(spread)(prices[arc->day * own.values + arc->value]);
        const NAME(Vector) cost = NAME(add)(price, NAME(spread)(*costs));
        for (int i = 0; i < width; i += STEP) {
            const NAME(Vector) step = NAME(add)(NAME(load)(mask + i), cost);
            const NAME(Vector) way = NAME(add)(NAME(load)(next + i), step);
            NAME(store)(node + i, NAME(min)(NAME(load)(so_far + i), way));
        }
    }
}

/* A stretch of a shortlist, which runs from the last day to the first. */
TARGET static inline void NAME(walk)(WALK_PARAMETERS(Lane)) {
    if (corridor->width == BLOCK)
        NAME(walk_of)(BLOCK, arc, stop, costs, corridor, prices, masks, nodes);
    else
        NAME(walk_of)(corridor->width, arc, stop, costs, corridor, prices, masks, nodes);
}

#undef NAME
#undef Lane
#undef COST
#undef STEP
#undef TARGET
