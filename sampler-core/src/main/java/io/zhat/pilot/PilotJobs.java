package io.zhat.pilot;

import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.state.Codec;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.TaskRunner;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the pilot's jobs within its part of the budgets, each with streams of its own. */
public final class PilotJobs {
    /** One task of a job. It gives nothing if it fails to find what it looks for. */
    @FunctionalInterface
    public interface Job<R extends Serializable> extends Serializable {
        Optional<R> run(MeteredModel model, int index, RandomStream random);
    }

    private record Outcome<R extends Serializable>(@Nullable R value, Work work, boolean exhausted)
            implements Serializable {
        static <R extends Serializable> Outcome<R> read(Codec<R> codec, StateReader in) {
            return new Outcome<>(in.readBoolean() ? codec.reader().read(in) : null, Work.read(in), in.readBoolean());
        }

        void write(Codec<R> codec, StateWriter out) {
            out.writeBoolean(value != null);
            if (value != null) {
                codec.writer().write(value, out);
            }
            work.write(out);
            out.writeBoolean(exhausted);
        }
    }

    /** A change of the model that tasks see. */
    @FunctionalInterface
    public interface View extends Serializable {
        Model of(Model model);
    }

    /** What all views of one pilot have spent. */
    private static final class Account {
        Work work = Work.NONE;
        int jobs;
        boolean cutShort;
    }

    private final TaskRunner runner;
    private final long seed;
    private final long budget;
    private final Deadline deadline;
    private final PilotMemory memory;
    private final Account account;
    private final View view;

    public PilotJobs(TaskRunner runner, long seed, Work spent, long budget, Deadline deadline, PilotMemory memory) {
        this.runner = runner;
        this.seed = seed;
        this.budget = budget;
        this.deadline = deadline;
        this.memory = memory;
        account = new Account();
        account.work = spent;
        view = model -> model;
    }

    private PilotJobs(PilotJobs whole, View view) {
        runner = whole.runner;
        seed = whole.seed;
        budget = whole.budget;
        deadline = whole.deadline;
        memory = whole.memory;
        account = whole.account;
        this.view = view;
    }

    /** Returns jobs on the same budget, whose tasks see this view of the runner's model. */
    public PilotJobs on(View other) {
        return new PilotJobs(this, other);
    }

    public Model model() {
        return view.of(runner.model());
    }

    public Work work() {
        return account.work;
    }

    /** Returns whether a budget has stopped some task. */
    public boolean wasCutShort() {
        return account.cutShort;
    }

    /** Returns the evaluations that each task may make. No job gets over half of what is left, for others follow it. */
    public long allowance(int tasks) {
        return (budget - account.work.evaluations()) / (2L * tasks);
    }

    /** Returns the result of a job of one task, if it gave one. */
    public <R extends Serializable> Optional<R> runOne(String name, Codec<R> codec, Job<R> job) {
        return run(name, 1, codec, job).stream().findFirst();
    }

    /** Returns the results of the tasks that gave one, in order. */
    public <R extends Serializable> List<R> run(String name, int tasks, Codec<R> codec, Job<R> job) {
        return run(name, tasks, Long.MAX_VALUE, codec, job);
    }

    /** The same, where a task that needs more than {@code worth} evaluations is better given up. */
    public <R extends Serializable> List<R> run(String name, int tasks, long worth, Codec<R> codec, Job<R> job) {

        Deadline end = Deadline.after(deadline.secondsLeft() / 2);
        long allowance = Math.min(worth, allowance(tasks));
        long jobSeed = RandomStream.deriveSeed(seed, "pilot", account.jobs++);
        // Another budget, or a deadline that cut some earlier task short, makes this another job.
        String key = name.replace(' ', '-') + "-"
                + Long.toHexString(RandomStream.deriveSeed(jobSeed, "after " + work().evaluations(), allowance));
        PilotMemory kept = memory;
        View seen = view;
        List<Outcome<R>> outcomes = runner.run(
                name,
                tasks,
                (model, index) -> kept.recall(key + "-" + index)
                        .map(in -> Outcome.read(codec, in))
                        .orElseGet(() -> {
                            long began = System.nanoTime();
                            Outcome<R> made =
                                    attempt(job, new MeteredModel(seen.of(model), allowance, end), jobSeed, index);
                            kept.offer(
                                    key + "-" + index,
                                    (System.nanoTime() - began) / 1e9,
                                    out -> made.write(codec, out));
                            return made;
                        }));
        for (Outcome<R> outcome : outcomes) {
            account.work = account.work.plus(outcome.work());
            account.cutShort |= outcome.exhausted() && outcome.work().evaluations() < worth;
        }
        return outcomes.stream()
                .flatMap(outcome -> Stream.ofNullable(outcome.value()))
                .toList();
    }

    private static <R extends Serializable> Outcome<R> attempt(Job<R> job, MeteredModel model, long seed, int index) {
        R value;
        try {
            value = job.run(model, index, RandomStream.of(seed, "task", index)).orElse(null);
        } catch (MeteredModel.Exhausted e) {
            value = null;
        }
        return new Outcome<>(value, model.work(), model.isExhausted());
    }
}
