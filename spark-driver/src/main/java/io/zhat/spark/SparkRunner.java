package io.zhat.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.task.Merge;
import io.zhat.task.Task;
import io.zhat.task.TaskRunner;
import java.io.NotSerializableException;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.broadcast.Broadcast;

/** Runs a model's tasks on Spark. The model is broadcast once; closing frees it and leaves the context running. */
public final class SparkRunner implements TaskRunner, AutoCloseable {
    private final SparkJobs jobs;
    private final Model model;
    private final Broadcast<Shipped> broadcast;

    public SparkRunner(SparkJobs jobs, Model model) {
        this.jobs = jobs;
        this.model = model;
        broadcast = broadcast(jobs, model);
    }

    static Broadcast<Shipped> broadcast(SparkJobs jobs, Model model) {
        try {
            return jobs.context().broadcast(new Shipped(model));
        } catch (Exception e) {
            if ((e.getCause() == null ? e : e.getCause()) instanceof NotSerializableException held) {
                throw new BadInputException(
                        "the model cannot be sent to executors: it holds a " + held.getMessage()
                                + ", which is not Serializable",
                        e);
            }
            throw new RunFailure("the model could not be sent to executors: " + e, e);
        }
    }

    public SparkJobs jobs() {
        return jobs;
    }

    @Override
    public Model model() {
        return model;
    }

    @Override
    public <R extends Serializable> List<R> run(String name, int count, Task<R> task) {
        return jobs.run(name, count, new Bound<>(name, broadcast, task));
    }

    @Override
    public <R extends Serializable> R reduce(String name, int count, Task<R> task, Merge<R> merge) {
        return jobs.reduce(name, count, new Bound<>(name, broadcast, task), merge);
    }

    @Override
    public void close() {
        if (!jobs.context().sc().isStopped()) {
            broadcast.destroy(false);
        }
    }

    /** A caller's session may use Kryo, which knows neither records nor lambdas, so all that we send says how to go. */
    @DefaultSerializer(JavaSerializer.class)
    record Shipped(Model model) implements Serializable {}

    private record Bound<R extends Serializable>(String name, Broadcast<Shipped> model, Task<R> task)
            implements SparkJobs.Piece<R> {
        @Override
        public R run(int index) {
            Model received = model.value().model();
            try {
                return task.run(received, index);
            } catch (RuntimeException e) {
                throw RunFailure.in(name + ", task " + (index + 1) + ",", e);
            }
        }
    }
}
