package dev.leastwise.driver.plan;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Walks and rewrites plans. The <i>block</i> of a node is that node and those below it, down to the sources. */
public final class Plans {
    /** A LIMIT up to this makes a result small enough to treat like an input table. */
    private static final BigInteger SMALL_LIMIT = BigInteger.valueOf(1_000_000);

    private Plans() {}

    /** Returns the sources of a block, from left to right. */
    public static List<Source> sources(LogicalPlan plan) {
        if (plan instanceof Source source) {
            return List.of(source);
        }
        List<Source> sources = new ArrayList<>();
        for (LogicalPlan input : plan.inputs()) {
            sources.addAll(sources(input));
        }
        return sources;
    }

    /** Returns the expressions of a block, from the top down. */
    public static List<Expr> exprs(LogicalPlan plan) {
        List<Expr> exprs = new ArrayList<>(plan.exprs());
        for (LogicalPlan input : plan.inputs()) {
            if (!(plan instanceof Source)) {
                exprs.addAll(exprs(input));
            }
        }
        return exprs;
    }

    /** Returns a block with its sources replaced and its expressions changed. */
    public static LogicalPlan mapBlock(
            LogicalPlan plan, Function<Source, LogicalPlan> sources, UnaryOperator<Expr> exprs) {
        return plan instanceof Source source
                ? sources.apply(source)
                : plan.map(input -> mapBlock(input, sources, exprs), exprs);
    }

    /** Visits all that a plan holds: every node and every subtree of an expression, in subqueries of any kind too. */
    public static void visit(LogicalPlan plan, Consumer<LogicalPlan> nodes, Consumer<Expr> exprs) {
        nodes.accept(plan);
        visit(plan.exprs(), nodes, exprs);
        for (LogicalPlan input : plan.inputs()) {
            visit(input, nodes, exprs);
        }
    }

    public static void visit(List<Expr> roots, Consumer<LogicalPlan> nodes, Consumer<Expr> exprs) {
        for (Expr expr : roots) {
            exprs.accept(expr);
            visit(expr.operands(), nodes, exprs);
            if (expr instanceof Expr.Nested nested) {
                visit(nested.plan(), nodes, exprs);
            }
        }
    }

    /** Returns the ids of the sources of a block. */
    public static BitSet ids(LogicalPlan plan) {
        BitSet ids = new BitSet();
        sources(plan).forEach(source -> ids.set(source.id()));
        return ids;
    }

    /** Returns whether a plan reads a column that it does not bring itself. */
    public static boolean readsOutside(LogicalPlan plan) {
        BitSet own = new BitSet();
        return addOwnIds(plan, own) || !exprs(plan).stream().allMatch(expr -> Exprs.readsOnly(expr, own));
    }

    /** Returns whether a subquery among the sources reads outside. */
    private static boolean addOwnIds(LogicalPlan node, BitSet own) {
        if (node instanceof Source source) {
            own.set(source.id());
            return source.inputs().stream().anyMatch(Plans::readsOutside);
        } else if (node instanceof LogicalPlan.Window window) {
            own.set(window.id());
        }
        return node.inputs().stream().anyMatch(input -> addOwnIds(input, own));
    }

    /** Returns an id above all that a plan defines or reads. */
    public static int unusedId(LogicalPlan plan) {
        int unused = plan instanceof Source source
                ? source.id() + 1
                : plan instanceof LogicalPlan.Window window ? window.id() + 1 : 0;
        for (Expr expr : plan.exprs()) {
            unused = Math.max(unused, Exprs.sources(expr).length());
        }
        for (LogicalPlan input : plan.inputs()) {
            unused = Math.max(unused, unusedId(input));
        }
        return unused;
    }

    /** Returns an id above those of the sources. */
    public static int unusedId(List<Source> sources) {
        int unused = 0;
        for (Source source : sources) {
            unused = Math.max(unused, source.id() + 1);
        }
        return unused;
    }

    /** Returns whether a plan can have far more rows than its files, so that visiting them all is dear. */
    public static boolean multipliesRows(LogicalPlan plan) {
        if (plan instanceof LogicalPlan.Aggregate
                || (plan instanceof LogicalPlan.Window window && window.leading() != null)
                || (plan instanceof LogicalPlan.Limit limit
                        && limit.count() != null
                        && limit.count().compareTo(SMALL_LIMIT) <= 0)) {
            return false;
        }
        List<? extends LogicalPlan> inputs = plan.inputs();
        boolean joins = inputs.size() > 1
                && !(plan instanceof Source.Union)
                && !(plan instanceof LogicalPlan.RankedJoin join
                        && join.distinct() != null
                        && Terms.lieInOneTable(join.distinct()));
        return joins || inputs.stream().anyMatch(Plans::multipliesRows);
    }
}
