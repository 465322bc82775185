package io.zhat.draws;

import java.io.Serializable;
import java.util.List;

/** What a folder of draws holds. A chain's draws are its rows in the order of {@code files}. */
public record DrawsIndex(DrawsLayout layout, int chains, List<DrawsFile> files) implements Serializable {}
