package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.util.List;

/**
 * Turns the tokens of a query into its {@link Skeleton}, by the rows of {@link Phrases}. A word or symbol that is not
 * listed there never reaches JSqlParser.
 */
final class SkeletonWriter {
    private final Tokens tokens;
    private final Skeleton out;
    private final ConstantWriter constants;
    private final Nesting nesting;
    private boolean afterOperand;
    private int at;

    /** Writes the query that starts at token {@code from}. */
    SkeletonWriter(Tokens tokens, int from) {
        this.tokens = tokens;
        this.out = new Skeleton(tokens);
        this.constants = new ConstantWriter(out);
        this.nesting = new Nesting(tokens, from);
        for (at = from; at < tokens.count(); at++) {
            out.reach(at);
            token();
        }
        out.reach(tokens.count());
        nesting.finish();
        requireOperandBefore();
    }

    Skeleton skeleton() {
        return out;
    }

    int parameterCount() {
        return constants.parameterCount();
    }

    private void token() {
        Tokens.Kind kind = tokens.kind(at);
        if (kind == Tokens.Kind.QUOTED_NAME || (kind == Tokens.Kind.WORD && tokens.is(at - 1, "."))) {
            name();
        } else if (tokens.isConstant(at)) {
            if (afterOperand) {
                throw Grammar.unexpected(tokens, at);
            }
            took(constants.simple(at));
        } else if (!phrase()) {
            if (kind == Tokens.Kind.SYMBOL) {
                throw tokens.unexpected(at, "");
            } else if (afterOperand || !took(constants.typed(at))) {
                name();
            }
        }
    }

    private boolean phrase() {
        for (Phrase phrase : Phrases.startingWith(tokens, at)) {
            if (phrase.matches(tokens, at) && isAt(phrase.place()) && apply(phrase)) {
                return true;
            }
        }
        return false;
    }

    private boolean isAt(Phrase.Place place) {
        Nesting.Level level = nesting.level();
        return switch (place) {
            case ANYWHERE -> true;
            case BEFORE_OPERAND -> !afterOperand;
            case AFTER_OPERAND -> afterOperand;
            case FIRST -> level.opening == at - 1;
            case BEFORE_SELECT -> !level.selecting;
            case AFTER_WITH -> nesting.isOutermost() && !level.selecting && tokens.is(at - 1, ")");
            case AFTER_WITHIN_GROUP -> tokens.is(nesting.lastClosed() - 1, "GROUP");
            case IN_PAGING -> level.paging;
            case AFTER_OPERAND_IN_PAGING -> afterOperand && level.paging;
            case AFTER_OPERAND_IN_CASE -> afterOperand && nesting.insideCase();
            case AFTER_OPERAND_IN_SUBSTRING -> afterOperand && nesting.inside("SUBSTRING");
            case AFTER_OPERAND_IN_CAST -> afterOperand && (nesting.inside("CAST") || nesting.inside("TRY_CAST"));
            case IN_EXISTS -> nesting.inside("EXISTS");
            case IN_FILTER -> nesting.inside("FILTER");
            case IN_TRIM -> nesting.inside("TRIM");
            case IN_FN_ESCAPE -> tokens.is(level.opening + 1, "FN");
            case IN_WINDOW -> level.window;
            case BETWEEN_PARTS_OF_WINDOW -> level.window && (afterOperand || level.opening == at - 1);
            case IN_WINDOWS -> level.windows;
            case STATEMENT, VERB -> false;
        };
    }

    /** Returns false if the phrase leaves its tokens to a later one. */
    private boolean apply(Phrase phrase) {
        return switch (phrase.effect()) {
            case NAME -> name() && took(at + phrase.length() - 1);
            case ALL_COLUMNS -> constant(new Syntax.All(at));
            case NO_LIMIT -> constant(new Syntax.Constant(at, Expr.Literal.NULL));
            case CONSTANT_LIST -> !nesting.inside("POSITION") && took(constants.list(at));
            case CONSTANT_INTERVAL -> took(constants.interval(at));
            case CONSTANT_ESCAPE -> took(constants.escaped(at));
            case SIGN -> {
                nesting.chain(at);
                Repairs.writeSign(out, at);
                yield true;
            }
            case INCOMPLETE_JOIN -> {
                Phrases.checkNotRefused(tokens, at + phrase.length(), Phrase.Place.ANYWHERE);
                Phrases.checkNotRefused(tokens, at + phrase.length(), Phrase.Place.AFTER_OPERAND);
                throw phrase.failure(tokens, at);
            }
            case REFUSE, MISPLACED, INCOMPLETE -> throw phrase.failure(tokens, at);
            default -> write(phrase);
        };
    }

    private boolean write(Phrase phrase) {
        if (phrase.effect() == Phrase.Effect.CLOSE && !tokens.is(at - 1, "(")) {
            requireOperandBefore();
        }
        int first = at;
        at += phrase.length() - 1;
        if (!phrase.text().isEmpty()) {
            writeText(phrase, first);
            afterOperand = phrase.effect().endsOperand();
        }
        switch (phrase.effect()) {
            case SEPARATE -> nesting.endChain();
            case CHAIN -> nesting.chain(at);
            case START_SELECT -> nesting.level().selecting = true;
            case START_PAGING -> nesting.level().paging = true;
            case START_BRANCH -> {
                nesting.level().paging = false;
                nesting.level().windows = false;
            }
            case START_WINDOWS, END_WINDOWS -> nesting.level().windows = phrase.effect() == Phrase.Effect.START_WINDOWS;
            case OPEN_WINDOW -> {
                nesting.enter(at);
                nesting.level().window = true;
            }
            case START_CASE -> nesting.enterCase(at);
            case END_CASE -> nesting.leaveCase();
            case OPEN -> nesting.enter(at);
            case CLOSE -> close();
            case ALIAS -> alias();
            case TYPE -> type();
            default -> {}
        }
        return true;
    }

    private void writeText(Phrase phrase, int first) {
        String text = phrase.text();
        int mark = text.indexOf('#');
        if (mark < 0) {
            out.write(text);
            return;
        }
        // What stands before the mark parts it from an operand, so it is needless where there is none.
        out.write(afterOperand ? text.substring(0, mark) : "");
        List<String> words = phrase.pattern().subList(phrase.start(), phrase.start() + phrase.length());
        out.writeConstant(new Syntax.Keyword(first, String.join(" ", words)));
        out.write(text.substring(mark + 1));
    }

    private void close() {
        boolean parenthesis = tokens.is(at, ")");
        nesting.leave(at, parenthesis ? "(" : "{");
        if (parenthesis && tokens.is(nesting.lastClosed() - 1, "INTERVAL")) {
            took(constants.intervalUnit(nesting.lastClosed() - 1, at));
        }
    }

    private void alias() {
        if (tokens.kind(at + 1) == Tokens.Kind.WORD) {
            out.reach(++at);
            name();
        }
    }

    private void type() {
        TypeSpelling spelling = TypeSpelling.at(tokens, at + 1);
        if (spelling == null) {
            throw tokens.unexpected(at + 1, "Name a type, such as INTEGER, DECIMAL(9,2) or VARCHAR.");
        }
        nesting.chain(at);
        out.writeType(at + 1, spelling.type());
        took(spelling.end() - 1);
    }

    private boolean name() {
        out.writeName(at);
        return took(at);
    }

    private boolean constant(Syntax constant) {
        out.writeConstant(constant);
        return took(at);
    }

    /** Moves to the last token of an operand that has been written, if there is one. */
    private boolean took(int last) {
        if (last == ConstantWriter.NO_MATCH) {
            return false;
        }
        at = last;
        afterOperand = true;
        return true;
    }

    private void requireOperandBefore() {
        if (!afterOperand) {
            throw tokens.unexpected(at, Phrases.MISSING);
        }
    }
}
