import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/**
 * HDFS and YARN on 127.0.0.1, until standard input is closed. It writes what a client needs to conf/core-site.xml and
 * conf/yarn-site.xml, and then makes the file "ready". It is no test source, as only the long tests fetch its jars.
 */
public final class MiniHadoop {
    private static final String HOST = "127.0.0.1";

    public static void main(String[] words) {
        // Hadoop's threads would keep the process alive.
        try {
            serve();
        } catch (Exception | LinkageError e) {
            e.printStackTrace();
            System.exit(1);
        }
        System.exit(0);
    }

    private static void serve() throws Exception {
        Map<String, String> client = new LinkedHashMap<>();
        for (String service : List.of("", "scheduler.", "resource-tracker.", "admin.", "webapp.")) {
            client.put("yarn.resourcemanager." + service + "address", freeAddress());
        }
        Configuration settings = new YarnConfiguration();
        client.forEach(settings::set);
        for (String key : List.of(
                "resourcemanager.hostname",
                "resourcemanager.bind-host",
                "nodemanager.hostname",
                "nodemanager.bind-host")) {
            settings.set("yarn." + key, HOST);
        }
        settings.setBoolean("yarn.minicluster.fixed.ports", true);
        settings.setBoolean("yarn.minicluster.use-rpc", true);
        settings.set("yarn.scheduler.capacity.root.queues", "default");
        settings.set("yarn.scheduler.capacity.root.default.capacity", "100");
        settings.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
        settings.setInt("yarn.minicluster.yarn.nodemanager.resource.memory-mb", 32_768);
        settings.setInt("yarn.resourcemanager.nodemanagers.heartbeat-interval-ms", 200);
        for (String check : List.of("disk-health-checker.enable", "pmem-check-enabled", "vmem-check-enabled")) {
            settings.setBoolean("yarn.nodemanager." + check, false);
        }

        try (MiniDFSCluster hdfs = new MiniDFSCluster.Builder(
                                settings, Path.of("hdfs").toAbsolutePath().toFile())
                        .build();
                MiniYARNCluster yarn = new MiniYARNCluster("yarn", 1, 1, 1)) {
            hdfs.waitActive();
            client.put("fs.defaultFS", "hdfs://" + HOST + ":" + hdfs.getNameNodePort());
            yarn.init(settings);
            yarn.start();
            Configuration site = new Configuration(false);
            client.forEach(site::set);
            for (String name : List.of("core-site.xml", "yarn-site.xml")) {
                try (OutputStream out = Files.newOutputStream(
                        Files.createDirectories(Path.of("conf")).resolve(name))) {
                    site.writeXml(out);
                }
            }
            Files.createFile(Path.of("ready"));
            System.in.readAllBytes();
        }
    }

    private static String freeAddress() throws Exception {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName(HOST))) {
            return HOST + ":" + socket.getLocalPort();
        }
    }
}
