package io.zhat.store;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;

/**
 * Keeps the holder of a {@link Lease} from harming its successor, wherever it was paused. Looking at the lease before a
 * call is not enough, since the pause may come between the two.
 *
 * <p>A file is written beside the claim, and is moved to its place after a look at the claim. A successor deletes first
 * the claim and then such files, so either the look or the move fails.
 *
 * <p>Hadoop has no deletion that a successor could make fail. So the holder first writes down its intent. While an
 * intent is there, all successors keep spares of the files that it names, and its author puts back what it deleted late.
 *
 * @param folder the one that is locked, with no fence of its own
 * @param claim the name of the holder's claim, with which the names of its other files begin
 * @param threatened the files that earlier holders may yet delete
 */
record Fence(Location folder, String claim, Set<String> threatened) implements Serializable {
    static final String INTENT = ".intent";
    static final String SPARE = ".spare";

    static Location spare(Location folder, String name) {
        return folder.child(FolderLock.NAME).child(name + SPARE);
    }

    void check() {
        if (!folder.child(FolderLock.NAME).child(claim).exists()) {
            throw new LockLost(folder);
        }
    }

    void replace(Location target, Location.Content content) {
        String name = target.name();
        Location pending = own(".pending");
        try {
            pending.write(content);
            check();
            if (threatened.contains(name)) {
                spare(folder, name).write(pending::copyTo);
            }
            if (!pending.moveTo(target)) {
                withIntent(List.of(name), () -> moveOver(pending, target));
            }
        } catch (RuntimeException e) {
            pending.delete();
            check();
            throw e;
        }
    }

    /** The spare stands in for the file between the deletion and the move, should the process end there. */
    private void moveOver(Location pending, Location target) {
        Location spare = spare(folder, target.name());
        boolean keepsSpare = threatened.contains(target.name());
        check();
        if (!keepsSpare) {
            spare.write(pending::copyTo);
            check();
        }
        target.delete();
        pending.moveTo(target);
        if (!keepsSpare) {
            spare.delete();
        }
    }

    void withdraw(List<String> names) {
        if (!names.isEmpty()) {
            withIntent(
                    names,
                    () -> names.forEach(name -> {
                        check();
                        if (threatened.contains(name)) {
                            spare(folder, name).delete();
                        }
                        folder.child(name).delete();
                    }));
        }
    }

    private void withIntent(List<String> names, Runnable deletions) {
        Location intent = own(INTENT);
        intent.write(out -> out.write(String.join("\n", names).getBytes(StandardCharsets.UTF_8)));
        try {
            deletions.run();
            check();
        } catch (RuntimeException e) {
            // If this fails too, the intent stays, and so do the spares.
            names.forEach(this::restore);
            intent.delete();
            throw e;
        }
        intent.delete();
    }

    private void restore(String name) {
        Location spare = spare(folder, name);
        if (spare.exists() && !folder.child(name).exists()) {
            Location copy = own(".pending");
            copy.write(spare::copyTo);
            if (!copy.moveTo(folder.child(name))) {
                copy.delete();
            }
        }
    }

    private Location own(String ending) {
        return folder.child(FolderLock.NAME).child(claim + "." + UniqueName.next() + ending);
    }
}
