package io.zhat.spark;

import io.zhat.task.Cancellation;
import io.zhat.task.RunFailure;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.serializer.SerializerInstance;
import org.apache.spark.storage.StorageLevel;
import scala.reflect.ClassTag$;

/**
 * Brings a job's results to the driver where they are more than {@value #LIMIT}, as the summaries of millions of
 * variables are. The executors keep them as bytes, and each of several small jobs fetches a part.
 */
final class Instalments {
    static final String LIMIT = "spark.driver.maxResultSize";

    private Instalments() {}

    static <T extends Serializable> List<T> collect(JavaRDD<T> results) {
        long limit = results.context().getConf().getSizeAsBytes(LIMIT, "1g");
        // Half of it leaves room for what Spark sends along with a result.
        int most = (int) Math.min(Integer.MAX_VALUE / 2, limit / 2);
        JavaRDD<byte[]> parcels = results.glom().map(Instalments::encode).persist(StorageLevel.MEMORY_AND_DISK());
        try {
            List<int[]> labels =
                    Cancellation.await(parcels.map(Instalments::label).collectAsync());
            List<T> all = new ArrayList<>();
            for (int partition = 0; partition < labels.size(); partition++) {
                all.addAll(decode(fetch(parcels, partition, labels.get(partition), most)));
            }
            return all;
        } finally {
            parcels.unpersist(false);
        }
    }

    private static byte[] fetch(JavaRDD<byte[]> parcels, int partition, int[] label, int most) {
        ByteBuffer whole = ByteBuffer.allocate(label[0]);
        while (whole.hasRemaining()) {
            Cancellation.check();
            int from = whole.position();
            int to = from + Math.min(most, whole.remaining());
            whole.put(parcels.map(parcel -> Arrays.copyOfRange(parcel, from, to))
                    .collectPartitions(new int[] {partition})[0]
                    .get(0));
        }
        // A task that Spark has run again gives the same numbers, but may name other files.
        if (!Arrays.equals(label(whole.array()), label)) {
            throw new RunFailure("an executor was lost while its large results were being fetched");
        }
        return whole.array();
    }

    /** Returns the length and the checksum. */
    private static int[] label(byte[] parcel) {
        CRC32C checksum = new CRC32C();
        checksum.update(parcel);
        return new int[] {parcel.length, (int) checksum.getValue()};
    }

    private static <T> byte[] encode(List<T> results) {
        ByteBuffer encoded = serialiser().serialize(new ArrayList<>(results), ClassTag$.MODULE$.Object());
        byte[] bytes = new byte[encoded.remaining()];
        encoded.get(bytes);
        return bytes;
    }

    @SuppressWarnings("unchecked") // It is what encode was given.
    private static <T> List<T> decode(byte[] parcel) {
        return (List<T>) serialiser().deserialize(ByteBuffer.wrap(parcel), ClassTag$.MODULE$.Object());
    }

    /** Java's own, with the class loader that knows the application's jars. */
    private static SerializerInstance serialiser() {
        return SparkEnv.get().closureSerializer().newInstance();
    }
}
