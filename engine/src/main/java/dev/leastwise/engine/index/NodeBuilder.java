package dev.leastwise.engine.index;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.grouping.Ints;
import dev.leastwise.engine.grouping.KeyGroups;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.ranking.RankedJoin;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Turns factors into nodes, from the leaves up. A factor's items are gathered in no order, and whoever uses them
 * arranges them; so the arms of a product share one sort.
 */
final class NodeBuilder {
    private final List<Atom> atoms;
    private final List<Inequality> inequalities;
    private final List<Choice> choices;
    private final int denseLimit;
    private final boolean weighed;
    private final Reservation memory;

    /** A node, with the rank of each entry unless it is plain, and the keys of its groups. */
    record Built(Node node, int @Nullable [] ranks, KeyGroups groups) {}

    /**
     * The items of a factor, before they are arranged.
     *
     * @param dead 1 for each item that has no answer, or null if all have
     */
    private record Gathered(Items items, int size, Atom sources, int @Nullable [] ranks, byte @Nullable [] dead) {}

    NodeBuilder(RankedJoin join, List<Choice> choices, Reservation memory) {
        this(join, choices, true, memory);
    }

    /** @param weighed false for nodes whose counts no one will read */
    NodeBuilder(RankedJoin join, List<Choice> choices, boolean weighed, Reservation memory) {
        this.weighed = weighed;
        this.choices = choices;
        this.atoms = join.atoms();
        this.inequalities = Inequality.allOf(join);
        this.denseLimit = KeyGroups.denseLimit(atoms);
        this.memory = memory;
    }

    /** Builds a factor whose key is empty. */
    Index root(Factor factor) {
        Gathered gathered = gather(factor);
        Built built = arrange(factor, gathered);
        freeSources(gathered);
        int members = choices.stream()
                .mapToInt(choice -> choice.sets().deals.members())
                .sum();
        return new Index(built.node(), built.ranks(), atoms.size() + members, memory.reserved());
    }

    /** Builds a factor whose groups will be read. */
    Built grouped(Factor factor) {
        return arrange(factor, gather(factor));
    }

    private Built arrange(Factor factor, Gathered gathered) {
        KeyGroups groups = KeyGroups.of(gathered.sources(), factor.key, denseLimit, memory);
        boolean inRankOrder = gathered.ranks() == null
                || gathered.items() instanceof Products
                || (gathered.items().choice != null && Ints.descend(gathered.ranks()));
        if (inRankOrder && factor.key.isEmpty() && gathered.dead() == null) {
            return new Built(
                    Node.inOrder(gathered.items(), gathered.size(), weighed, memory), gathered.ranks(), groups);
        }
        GroupedItems unsorted = unsorted(gathered, groups.ownGroups(memory), groups.size());
        Buckets buckets = inRankOrder ? Buckets.of(unsorted, memory) : Buckets.byRank(unsorted, memory);
        unsorted.free(memory);
        return new Built(
                Node.arrange(gathered.items(), buckets.starts(), buckets.items(), weighed, memory),
                buckets.ranks(),
                groups);
    }

    private Gathered gather(Factor factor) {
        return factor.atom == Factor.NO_ATOM ? gatherProduct(factor) : gatherRows(factor);
    }

    private Gathered gatherRows(Factor factor) {
        Atom atom = atoms.get(factor.atom);
        Link[] links = links(factor, atom);
        List<Inequality> filters = new ArrayList<>(inequalities);
        filters.removeIf(inequality -> !inequality.within(atom));
        List<int[]> caps = new ArrayList<>();
        factor.caps.forEach(variable -> caps.add(atom.column(variable)));
        int[] ranks = caps.isEmpty() ? null : Ints.least(caps, memory);
        Choice choice = choices.stream()
                .filter(each -> each.atom() == factor.atom)
                .findFirst()
                .orElse(null);
        return new Gathered(
                new AtomRows(factor.atom, links, choice), atom.rowCount(), atom, ranks, dead(atom, links, filters));
    }

    private Gathered gatherProduct(Factor factor) {
        List<Gathered> arms = new ArrayList<>();
        factor.arms.forEach(arm -> arms.add(gather(arm)));
        KeyGroups groups = KeyGroups.of(arms.get(0).sources(), factor.arms.get(0).key, denseLimit, memory);
        Atom sources = groups.keys(memory);
        List<GroupedItems> inputs = new ArrayList<>();
        List<Items> items = new ArrayList<>();
        for (Gathered arm : arms) {
            int[] sourceGroups = inputs.isEmpty() ? groups.ownGroups(memory) : groups.groupsOf(arm.sources(), memory);
            inputs.add(unsorted(arm, sourceGroups, groups.size()));
            items.add(arm.items());
        }
        groups.free(memory);
        arms.forEach(this::freeSources);
        Link[] links = links(factor, sources);
        byte[] dead = dead(sources, links, List.of());
        ProductWalk.Result product = new ProductWalk(inputs, dead, memory).run(items, links);
        memory.free(dead);
        return new Gathered(product.products(), product.size(), sources, product.ranks(), null);
    }

    private Link[] links(Factor factor, Atom sources) {
        Link[] links = new Link[factor.attached.size()];
        for (int i = 0; i < links.length; i++) {
            Factor attached = factor.attached.get(i);
            Gathered gathered = gather(attached);
            Built child = arrange(attached, gathered);
            int[] groups = child.groups().groupsOf(sources, memory);
            links[i] = attached.furtherAxes.isEmpty()
                    ? new Link(child.node(), child.ranks(), groups, attached.comparisons, sources, memory)
                    : new RectangleLink(child, groups, attached, gathered.sources(), sources, memory);
            child.groups().free(memory);
            memory.free(child.ranks());
            freeSources(gathered);
        }
        return links;
    }

    /** Gives back the keys of a product's sources, except for the columns that its links go on reading. */
    private void freeSources(Gathered gathered) {
        for (int[] column : gathered.sources().columns().values()) {
            if (!gathered.items().reads(column)) {
                memory.free(column);
            }
        }
    }

    private byte @Nullable [] dead(Atom sources, Link[] links, List<Inequality> filters) {
        if (links.length == 0 && filters.isEmpty()) {
            return null;
        }
        byte[] dead = Allocate.bytes(memory, sources.rowCount());
        AtomicBoolean any = new AtomicBoolean();
        Parallel.forRanges(memory, dead.length, (from, to) -> {
            for (Link link : links) {
                for (int source = from; source < to; source++) {
                    dead[source] |= (byte) (link.dangles(source) ? 1 : 0);
                }
            }
            for (Inequality filter : filters) {
                filter.markFailures(sources, from, to, dead);
            }
            int found = 0;
            for (int source = from; source < to; source++) {
                found |= dead[source];
            }
            any.compareAndSet(false, found != 0);
        });
        if (any.get()) {
            return dead;
        }
        memory.free(dead);
        return null;
    }

    /** Gives each item the group of its source, or none if it is dead. */
    private GroupedItems unsorted(Gathered gathered, int[] sourceGroups, int groupCount) {
        byte[] dead = gathered.dead();
        Products products = gathered.items() instanceof Products items ? items : null;
        if (dead == null && products == null) {
            return new GroupedItems(gathered.size(), groupCount, sourceGroups, gathered.ranks(), null);
        }
        int[] groups = Allocate.ints(memory, gathered.size());
        Parallel.forRanges(memory, groups.length, (from, to) -> {
            for (int item = from; item < to; item++) {
                int group = sourceGroups[products == null ? item : products.source(item)];
                groups[item] = dead != null && dead[item] != 0 ? KeyGroups.NONE : group;
            }
        });
        memory.free(dead);
        if (!gathered.sources().columns().containsValue(sourceGroups)) {
            memory.free(sourceGroups);
        }
        return new GroupedItems(gathered.size(), groupCount, groups, gathered.ranks(), null);
    }
}
