package io.zhat.task;

import io.zhat.model.Model;
import java.io.Serializable;

/** A piece of work whose result depends only on the model, the task's own fields and the index. It may run twice. */
@FunctionalInterface
public interface Task<R extends Serializable> extends Serializable {
    R run(Model model, int index);
}
