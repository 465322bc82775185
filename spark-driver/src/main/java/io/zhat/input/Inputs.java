package io.zhat.input;

import io.zhat.model.BadInputException;
import io.zhat.store.Location;
import io.zhat.store.Locations;
import io.zhat.store.StoreFailure;
import io.zhat.store.UniqueName;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The files that a command reads. They are kept, so that a run can store them and be resumed without the originals. */
public final class Inputs {
    private final Set<String> stored;
    private final Function<String, Optional<Location>> find;
    private final Function<String, List<String>> list;
    private final Map<String, byte[]> read = new LinkedHashMap<>();
    private final String unique = UniqueName.next();

    /** Says where a file was looked for, if its name does not show that. */
    private UnaryOperator<String> searched = name -> "";

    private Inputs(Set<String> stored, Function<String, Optional<Location>> find, Function<String, List<String>> list) {
        this.stored = stored;
        this.find = find;
        this.list = list;
    }

    /** Reads what the user's paths and URIs name. */
    public static Inputs of(Locations locations) {
        Inputs inputs = new Inputs(
                Set.of(),
                name -> Optional.of(locations.resolve(name)).filter(file -> file.exists() && !file.isFolder()),
                name -> filesUnder(locations.resolve(name), name).toList());
        inputs.searched = name -> {
            Location place = locations.resolve(name);
            return place.isRemote() && !place.toString().equals(name)
                    ? " at " + place
                            + ". A file on this machine needs file:// and its whole path, or spark-submit's --files."
                    : "";
        };
        return inputs;
    }

    /** Passes over the markers, checksums and temporary folders that Spark leaves beside its parts. */
    static boolean isPart(Location entry) {
        return !entry.name().startsWith(".") && !entry.name().startsWith("_");
    }

    private static Stream<String> filesUnder(Location folder, String name) {
        return folder.list().stream()
                .filter(Inputs::isPart)
                .flatMap(entry -> entry.isFolder()
                        ? filesUnder(entry, inFolder(name) + entry.name())
                        : Stream.of(inFolder(name) + entry.name()));
    }

    /** Reads the copies that a run stored. */
    public static Inputs storedIn(Location folder, Map<String, String> copies) {
        return new Inputs(
                copies.keySet(),
                name -> Optional.ofNullable(copies.get(name)).map(folder::child),
                name -> copies.keySet().stream()
                        .filter(file -> file.startsWith(inFolder(name)))
                        .toList());
    }

    /** Takes files that exist nowhere else, as if they had been read. */
    public static Inputs of(Map<String, String> texts) {
        Inputs inputs = new Inputs(Set.of(), name -> Optional.empty(), name -> List.of());
        texts.forEach(inputs::add);
        return inputs;
    }

    /** Takes one more such file. */
    void add(String name, String text) {
        read.put(name, text.getBytes(StandardCharsets.UTF_8));
    }

    private static String inFolder(String folder) {
        return folder.endsWith("/") ? folder : folder + "/";
    }

    /** Returns a file's bytes, or nothing if there is no such file. */
    public Optional<byte[]> find(String name) {
        try {
            Optional<byte[]> bytes = Optional.ofNullable(read.get(name))
                    .or(() -> find.apply(name).map(Location::readBytes));
            bytes.ifPresent(found -> read.put(name, found));
            return bytes;
        } catch (StoreFailure e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    /** Returns where a file is, without reading it. */
    Optional<Location> place(String name) {
        return find.apply(name);
    }

    public boolean has(String name) {
        return find.apply(name).filter(Location::exists).isPresent();
    }

    public byte[] read(String name) {
        return find(name)
                .orElseThrow(() -> new BadInputException("cannot read " + name
                        + (filesIn(name).isEmpty() ? ": no such file" + searched.apply(name) : ": it is a folder")));
    }

    /** Returns the names of the files in and below a folder; none if {@code name} is not a folder. */
    public List<String> filesIn(String name) {
        return list.apply(name);
    }

    /** Returns the names with this ending among a run's stored copies; none unless the run is being resumed. */
    public List<String> stored(String ending) {
        return stored.stream().filter(name -> name.endsWith(ending)).toList();
    }

    /** Returns, for each file read so far, a name for its copy that is safe in any store, and no other run's. */
    public Map<String, String> copyNames() {
        Map<String, String> names = new LinkedHashMap<>();
        for (String name : read.keySet()) {
            String last = name.substring(name.lastIndexOf('/') + 1).replaceAll("[^A-Za-z0-9._-]", "_");
            names.put(name, (names.size() + 1) + "-" + unique + "-" + last.substring(Math.max(0, last.length() - 100)));
        }
        return names;
    }

    /** Returns the bytes of each file read so far, by the name of its copy. */
    public Map<String, byte[]> copies() {
        Map<String, byte[]> copies = new LinkedHashMap<>();
        copyNames().forEach((name, copy) -> copies.put(copy, read(name)));
        return copies;
    }
}
