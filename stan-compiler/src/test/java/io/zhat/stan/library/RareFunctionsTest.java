package io.zhat.stan.library;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Functions that Stan's compiler has and its functions reference lacks. */
class RareFunctionsTest {
    @TestFactory
    Stream<DynamicTest> matchTheirDefinitions() {
        return Probe.identities("", 1e-9, """
                lkj_cov_lpdf(S | v, w, s) === lognormal_lpdf(sqrt(diagonal(S)) | v, w) + lkj_corr_lpdf(quad_form_diag(S, inv_sqrt(diagonal(S))) | s)
                student_t_qf(inv_logit(v), 1, s, w) === s + w .* tan(pi() * (inv_logit(v) - 0.5))
                student_t_qf(0.4 + p[1], 2, 0, 1) === (2 * p[1] - 0.2) / sqrt(2 * (0.4 + p[1]) * (0.6 - p[1]))
                student_t_lcdf(student_t_qf(1e-30 * w, 3 * s, v, 2) | 3 * s, v, 2) === sum(log(1e-30 * w))
                student_t_cdf(student_t_qf(inv_logit(s), 300 * s, 0, s) | 300 * s, 0, s) === inv_logit(s)
                atan(student_t_qf({0, 1}, s, 0, 1)) + s === [-1, 1]' * pi() / 2 + s
                """, 3);
    }
}
