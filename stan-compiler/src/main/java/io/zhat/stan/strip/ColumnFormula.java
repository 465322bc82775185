package io.zhat.stan.strip;

import io.zhat.rows.RowBlock;
import io.zhat.stan.graph.Real;
import java.util.List;

/** A number that each row's cells alone give, compiled. */
public final class ColumnFormula {
    private final StripCode code;
    private final StripCode.Strip result;

    public ColumnFormula(RowGraph whole, Real number) {
        RowTerm.Upper upper = RowTerm.Upper.of(whole, List.of(number));
        Real lowered = new Lowering(upper.graph()).lower(upper.results().get(0));
        StripEmitter emitter = new StripEmitter(upper.graph(), List.of(lowered));
        result = emitter.strip(lowered);
        code = emitter.code;
        code.finish();
    }

    /** Returns its value in each row. */
    public double[] over(RowBlock block) {
        StripMemory memory = code.newMemory();
        double[] values = new double[block.size()];
        for (int from = 0; from < values.length; from += StripMemory.LENGTH) {
            code.load(memory, block, from);
            System.arraycopy(memory.strips, result.at, values, from, memory.count);
        }
        return values;
    }
}
