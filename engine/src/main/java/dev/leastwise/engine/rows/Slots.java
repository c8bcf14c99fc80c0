package dev.leastwise.engine.rows;

import dev.leastwise.engine.Score;
import java.util.List;

/** The tables that a cursor's rows refer to, one for each place. Reads the variables of an answer. */
public record Slots(List<IntTable> tables) {
    public static Slots of(List<IntTable> tables) {
        return new Slots(List.copyOf(tables));
    }

    public int width() {
        return tables.size();
    }

    ScoreReader reader(String variable) {
        return reader(false, List.of(variable));
    }

    public ScoreReader reader(Score score) {
        return reader(score.greatest(), score.variables());
    }

    /** Returns a reader of the least or greatest of some variables. With none, it always reads NULL. */
    public ScoreReader reader(boolean greatest, List<String> variables) {
        int[] slots = new int[variables.size()];
        int[][] columns = new int[slots.length][];
        for (int i = 0; i < slots.length; i++) {
            while (!tables.get(slots[i]).columns().containsKey(variables.get(i))) {
                slots[i]++;
            }
            columns[i] = tables.get(slots[i]).column(variables.get(i));
        }
        return new ScoreReader(greatest, slots, columns);
    }
}
