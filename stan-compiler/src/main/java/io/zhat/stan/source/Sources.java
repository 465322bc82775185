package io.zhat.stan.source;

import io.zhat.model.BadInputException;
import io.zhat.stan.value.Limits;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A program's text with that of every file that it includes, so that it compiles anywhere without those files. */
public final class Sources implements Serializable {
    private static final long serialVersionUID = 1L;

    /** An include directive. Its path is in the one group that matches. */
    public static final Pattern INCLUDE =
            Pattern.compile("#include[ \\t]*+(?:\"([^\"\\n]*+)\"|<([^>\\n]*+)>|'([^'\\n]*+)'|([^\\s;]++));?");

    private static final Pattern INCLUDE_OR_TEXT = Pattern.compile(
            INCLUDE.pattern() + "|(?://|#)[^\\r\\n]*+|/\\*.*?(?:\\*/|\\z)|\"[^\"\\n]*+\"", Pattern.DOTALL);

    /** Reads included files. */
    @FunctionalInterface
    public interface Resolver {
        /** Returns the file at a path that is absolute or starts from the main file's folder, if there is one. */
        Optional<Source> find(String path) throws IOException;
    }

    private record Site(String includer, String path) implements Serializable {}

    private final Source main;
    private final HashMap<Site, Source> included = new HashMap<>();

    private final TreeMap<String, Source> byPath = new TreeMap<>();

    private Sources(Source main) {
        this.main = main;
    }

    /** Returns a program that includes nothing. */
    public static Sources of(String name, String text) {
        return load(new Source(name, text), path -> Optional.empty());
    }

    /** Reads all that {@code main} includes. A path starts from the main file's folder, or else from the includer's. */
    public static Sources load(Source main, Resolver resolver) {
        Sources sources = new Sources(main);
        sources.gather(main, "", resolver, new HashSet<>(Set.of(main.name())), 0);
        return sources;
    }

    public Source main() {
        return main;
    }

    /** Returns the included files by the paths at which the resolver found them. */
    public Map<String, Source> files() {
        return Collections.unmodifiableMap(byPath);
    }

    /** Returns the file that a match of {@link #INCLUDE} in {@code includer} names. */
    public Source included(Source includer, Matcher directive) {
        String path = pathOf(directive);
        Source source = included.get(new Site(includer.name(), String.valueOf(path)));
        if (source == null) {
            throw new SourceException(
                    new Span(includer, directive.start(), directive.end()), "there is no file " + path + " to include");
        }
        return source;
    }

    private void gather(Source source, String folder, Resolver resolver, Set<String> seen, int depth) {
        if (source.text().length() > Limits.SOURCE_CHARACTERS) {
            throw new BadInputException(
                    source.name() + " is longer than the limit of " + Limits.SOURCE_CHARACTERS + " characters");
        }
        Matcher directive = INCLUDE_OR_TEXT.matcher(source.text());
        while (directive.find()) {
            String path = pathOf(directive);
            if (path == null || included.containsKey(new Site(source.name(), path))) {
                continue;
            }
            Span span = new Span(source, directive.start(), directive.end());
            if (depth >= Limits.NESTING_DEPTH) {
                throw new SourceException(span, "includes nest deeper than the limit of " + Limits.NESTING_DEPTH);
            }
            // Packages such as rstanarm write "/functions/f.stan" for a path from the main file's folder.
            for (String candidate : new LinkedHashSet<>(List.of(path.replaceFirst("^/+", ""), folder + path, path))) {
                Source found = find(resolver, candidate, span);
                if (found != null) {
                    included.put(new Site(source.name(), path), found);
                    byPath.put(candidate, found);
                    if (seen.add(found.name())) {
                        gather(
                                found,
                                candidate.substring(0, candidate.lastIndexOf('/') + 1),
                                resolver,
                                seen,
                                depth + 1);
                    }
                    break;
                }
            }
            included(source, directive);
        }
    }

    private static @Nullable Source find(Resolver resolver, String path, Span span) {
        try {
            return path.isEmpty() ? null : resolver.find(path).orElse(null);
        } catch (IOException | IllegalArgumentException e) {
            throw new SourceException(span, "cannot read " + path + ": " + e.getMessage());
        }
    }

    private static @Nullable String pathOf(Matcher directive) {
        for (int group = 1; group <= directive.groupCount(); group++) {
            if (directive.group(group) != null) {
                return directive.group(group);
            }
        }
        return null;
    }
}
