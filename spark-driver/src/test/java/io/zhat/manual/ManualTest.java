package io.zhat.manual;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
    @TempDir
    Path scratch;

    /** {@link OutsideProjectIT} runs the part on Spark too. */
    @Test
    void theJavaSnippetsGiveTheirExactValues() throws Exception {
        Page page = Page.at("docs/java-api.md").before("## On Spark");
        page.assertAllChecked(
                Programs.runJava(Files.writeString(scratch.resolve("Manual.java"), page.program("Manual")), scratch));
    }
}
