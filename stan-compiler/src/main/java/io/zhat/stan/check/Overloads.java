package io.zhat.stan.check;

import io.zhat.model.Spelling;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Signature;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.syntax.Leniency;
import io.zhat.stan.syntax.Name;
import io.zhat.stan.syntax.ParsedExpression;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.value.Type;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the function that a name and the types of its arguments mean, among the user's and the library's. */
final class Overloads {
    private static final int SIGNATURES_SHOWN = 8;
    private static final Map<String, String> RENAMED = Map.of(
            "fabs", "abs",
            "multiply_log", "lmultiply",
            "binomial_coefficient_log", "lchoose",
            "cov_exp_quad", "gp_exp_quad_cov",
            "integrate_ode", "integrate_ode_rk45");

    /** Old ends of names with their present ones, in the order in which they are tried. */
    private static final List<Map.Entry<String, String>> RENAMED_SUFFIXES = List.of(
            Map.entry("_cdf_log", "_lcdf"),
            Map.entry("_ccdf_log", "_lccdf"),
            Map.entry("_log", "_lpdf"),
            Map.entry("_log", "_lpmf"));

    /** What a call runs, and the type of its result. */
    record Choice(Callee callee, Type result) {}

    final Leniency leniency;
    final JacobianCalls jacobianCalls = new JacobianCalls();
    final LatentLikelihoods likelihoods = new LatentLikelihoods();
    private final FunctionTable library;
    private final UserFunctions users;

    Overloads(FunctionTable library, UserFunctions users, Leniency leniency) {
        this.library = library;
        this.users = users;
        this.leniency = leniency;
    }

    static String normalised(String name) {
        return name.endsWith("_lupdf") || name.endsWith("_lupmf")
                ? name.substring(0, name.length() - 4) + name.substring(name.length() - 3)
                : name;
    }

    static String describe(List<Type> types) {
        return types.stream().map(Type::toString).collect(Collectors.joining(", ", "(", ")"));
    }

    boolean isUsers(String name) {
        return users.names().contains(name);
    }

    boolean isBuiltIn(String name) {
        return library.names().contains(name);
    }

    boolean exists(String name) {
        return isUsers(name) || isBuiltIn(name);
    }

    /** Returns the positions at which a call names a user's function. All overloads of a name agree on them. */
    List<Integer> functionPositions(String name) {
        return isUsers(name) || !isBuiltIn(name)
                ? List.of()
                : library.overloads(name).get(0).signature().functionPositions();
    }

    /** Returns the name under which the function that was written as {@code name} is defined today. */
    String presentName(Name name) {
        String written = name.text();
        if (isUsers(written)) {
            return written;
        }
        Optional<String> renamed = Stream.concat(
                        Stream.ofNullable(RENAMED.get(written)),
                        RENAMED_SUFFIXES.stream()
                                .filter(suffix -> written.endsWith(suffix.getKey()) && !exists(written))
                                .map(suffix -> written.substring(
                                                0,
                                                written.length()
                                                        - suffix.getKey().length())
                                        + suffix.getValue()))
                .filter(this::exists)
                .findFirst();
        renamed.ifPresent(present -> leniency.oldSpelling(name.span(), written, present));
        return renamed.orElse(normalised(written));
    }

    /** Returns the best fit. The user's function wins a tie, since the library may have gained the name since. */
    Optional<Choice> find(String name, List<Type> arguments, Span span) {
        Optional<UserFunctions.Fit> user = users.resolve(name, arguments, span);
        Optional<FunctionTable.Resolution> builtIn = library.resolve(name, arguments)
                .filter(found -> found.match().callbacks().isEmpty());
        if (user.isPresent()
                && (builtIn.isEmpty()
                        || user.get().promotions() <= builtIn.get().match().promotions())) {
            return Optional.of(new Choice(user.get().callee(), user.get().result()));
        }
        return builtIn.map(found -> new Choice(
                new Callee.BuiltIn(found.overload(), List.of()), found.match().result()));
    }

    Choice choose(String name, List<Type> arguments, Span span) {
        return find(name, arguments, span).orElseThrow(() -> mismatch(name, arguments, span));
    }

    /** Resolves a call that is passed functions. {@code arguments} are the rest. */
    Choice chooseHigherOrder(String name, List<ParsedExpression.Variable> passed, List<Type> arguments, Span span) {
        FunctionTable.Resolution found =
                library.resolve(name, arguments).orElseThrow(() -> mismatch(name, arguments, span));
        List<Callee.User> callbacks = IntStream.range(0, passed.size())
                .mapToObj(i ->
                        callback(name, passed.get(i), found.match().callbacks().get(i)))
                .toList();
        return new Choice(
                new Callee.BuiltIn(found.overload(), callbacks), found.match().result());
    }

    private Callee.User callback(String name, ParsedExpression.Variable passed, Signature.Callback wanted) {
        String function = normalised(passed.name());
        if (!isUsers(function)) {
            throw new SourceException(
                    passed.span(),
                    function + " is not defined in the functions block" + Spelling.suggest(function, users.names()));
        } else if (function.endsWith("_rng") || function.endsWith("_lp")) {
            throw new SourceException(
                    passed.span(), name + " cannot take a function that draws random numbers or changes the target");
        }
        UserFunctions.Fit fit = users.resolve(function, wanted.arguments(), passed.span())
                .filter(candidate -> wanted.result().isAssignableFrom(candidate.result()))
                .filter(candidate -> !wanted.needsHigherDerivatives()
                        || users.definitions()
                                .get(candidate.callee().index())
                                .argumentTypes()
                                .get(0)
                                .isReal())
                .orElseThrow(() -> new SourceException(
                        passed.span(),
                        name + " needs " + wanted.result() + " " + function + describe(wanted.arguments())
                                + ", but the program defines "
                                + users.named(function)
                                        .map(definition -> definition.result() + " " + function
                                                + describe(definition.argumentTypes()))
                                        .collect(Collectors.joining(" and "))));
        if (!fit.result().equals(wanted.result())) {
            leniency.tolerate(passed.span(), name + " needs a function that returns " + wanted.result());
        }
        jacobianCalls.forbid(fit.callee(), passed.span());
        if (wanted.needsHigherDerivatives()) {
            likelihoods.add(fit.callee());
        }
        return fit.callee();
    }

    /** Throws if no function has this name. */
    void requireKnown(String name, Span span) {
        if (!exists(name)) {
            throw new SourceException(
                    span,
                    "there is no function " + name
                            + (exists(name + "_lpdf") || exists(name + "_lpmf")
                                    ? "; outside a ~ statement a distribution needs an ending such as _lpdf, _lpmf or _rng"
                                    : Spelling.suggest(name, allNames().toList())));
        }
    }

    /** Returns the names of the functions that {@code ~ distribution(...)} may mean; there is at least one. */
    List<String> densitiesOf(Name distribution) {
        String stem = distribution.text();
        List<String> names =
                Stream.of(stem + "_lpmf", stem + "_lpdf").filter(this::exists).toList();
        if (isUsers(stem + "_log")) {
            leniency.oldSpelling(distribution.span(), stem + "_log", stem + "_lpdf or " + stem + "_lpmf");
            return Stream.concat(Stream.of(stem + "_log"), names.stream()).toList();
        }
        if (names.isEmpty()) {
            List<String> stems = allNames()
                    .filter(name -> name.endsWith("_lpdf") || name.endsWith("_lpmf"))
                    .map(Overloads::stemOf)
                    .toList();
            throw new SourceException(
                    distribution.span(),
                    "there is no distribution " + stem
                            + (exists(normalised(stem)) && stems.contains(stemOf(stem))
                                    ? "; did you mean " + stemOf(stem) + "?"
                                    : Spelling.suggest(stem, stems)));
        }
        return names;
    }

    SourceException mismatch(String name, List<Type> arguments, Span span) {
        List<String> signatures = Stream.concat(
                        users.named(name).map(definition -> describe(definition.argumentTypes())),
                        library.overloads(name).stream()
                                .map(overload -> overload.signature().toString()))
                .distinct()
                .toList();
        return new SourceException(
                span,
                name + " cannot take " + describe(arguments) + "; it takes "
                        + signatures.stream().limit(SIGNATURES_SHOWN).collect(Collectors.joining(" or "))
                        + (signatures.size() > SIGNATURES_SHOWN
                                ? ", and " + (signatures.size() - SIGNATURES_SHOWN) + " more forms"
                                : ""));
    }

    private static String stemOf(String name) {
        return name.substring(0, Math.max(0, name.lastIndexOf('_')));
    }

    private Stream<String> allNames() {
        return Stream.concat(users.names().stream(), library.names().stream());
    }
}
