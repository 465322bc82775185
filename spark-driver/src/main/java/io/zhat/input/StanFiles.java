package io.zhat.input;

import io.zhat.spec.StartingValues;
import io.zhat.stan.data.DataLoader;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Source;
import io.zhat.stan.source.Sources;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a Stan program, its includes and its data. */
public final class StanFiles {
    private StanFiles() {}

    /** Reads a program. Includes are looked for beside it, and then in {@code includeFolders}. */
    public static Sources sources(String file, List<String> includeFolders, Inputs inputs) {
        List<String> folders = new ArrayList<>(List.of(file.substring(0, file.lastIndexOf('/') + 1)));
        includeFolders.forEach(folder -> folders.add(folder + "/"));
        return Sources.load(
                Source.decode(file, inputs.read(file)),
                path -> folders.stream()
                        .map(folder -> path.startsWith("/") ? path : folder + path)
                        .flatMap(name -> inputs.find(name).map(bytes -> Source.decode(name, bytes)).stream())
                        .findFirst());
    }

    /** Returns false only for a program that surely has no print statement. */
    public static boolean mayPrint(Sources sources) {
        Pattern print = Pattern.compile("\\bprint\\b");
        return Stream.concat(Stream.of(sources.main()), sources.files().values().stream())
                .anyMatch(source -> print.matcher(source.text()).find());
    }

    /** Reads what an {@code --init} flag gives. */
    public static StartingValues init(String argument, Inputs inputs) {
        return argument.equals(StartingValues.ORIGIN.source())
                ? StartingValues.ORIGIN
                : StartingValues.of(argument, DataLoader.initialValues(argument, inputs.read(argument)));
    }

    /** Reads what the {@code --data} flags give. */
    public static DataSet data(List<String> arguments, Inputs inputs) {
        return DataLoader.load(arguments, new DataStorage(inputs));
    }
}
