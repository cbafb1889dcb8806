package org.epiunwarp.job.bids;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A one-node Slurm on loopback, with a munge of its own. It shares nothing with any other. */
final class LocalSlurm implements AutoCloseable {
  private static final long PATIENCE_MINUTES = 10;

  private final Path home;
  private final List<Process> daemons = new ArrayList<>();

  LocalSlurm(Path home) {
    this.home = home;
  }

  /** Skips the test where Slurm is missing. */
  void start() throws Exception {
    for (String name : List.of("munged", "slurmctld", "slurmd", "sbatch", "sinfo", "squeue")) {
      assumeTrue(
          program(name) != null,
          "there is no " + name + "; install slurmctld, slurmd, slurm-client and munge");
    }
    String host = run("hostname", "-s").trim();
    // The daemons listen on the address of the host's name.
    assumeTrue(
        InetAddress.getLocalHost().isLoopbackAddress(), host + " does not name a loopback address");
    Files.setPosixFilePermissions(home, PosixFilePermissions.fromString("rwxr-xr-x"));
    byte[] secret = new byte[128];
    new SecureRandom().nextBytes(secret);
    Path key =
        Files.createFile(
            home.resolve("key"),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    Files.write(key, secret);
    Files.writeString(home.resolve("slurm.conf"), configuration(host));
    daemon(
        "munged",
        "--foreground",
        "--key-file=" + key,
        "--socket=" + home.resolve("munge"),
        "--pid-file=" + home.resolve("munged.pid"),
        "--seed-file=" + home.resolve("seed"));
    await(() -> Files.exists(home.resolve("munge")));
    daemon("slurmctld", "-D");
    daemon("slurmd", "-D", "-N", "node");
    await(() -> run("sinfo", "-h", "-o", "%t").trim().equals("idle"));
  }

  private String configuration(String host) throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocket controller = new ServerSocket(0, 1, loopback);
        ServerSocket node = new ServerSocket(0, 1, loopback)) {
      return """
          ClusterName=test
          SlurmctldHost=%1$s(127.0.0.1)
          SlurmctldPort=%4$d
          SlurmdPort=%5$d
          CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
          SlurmUser=%2$s
          SlurmdUser=%2$s
          AuthType=auth/munge
          AuthInfo=socket=%3$s/munge
          StateSaveLocation=%3$s/state
          SlurmdSpoolDir=%3$s/spool
          SlurmctldPidFile=%3$s/slurmctld.pid
          SlurmdPidFile=%3$s/slurmd.pid
          ProctrackType=proctrack/linuxproc
          TaskPlugin=task/none
          SlurmdParameters=config_overrides
          MpiDefault=none
          MailProg=/bin/true
          SelectType=select/cons_tres
          SelectTypeParameters=CR_CPU_Memory
          SchedulerParameters=batch_sched_delay=0,sched_interval=1
          ReturnToService=2
          NodeName=node NodeHostname=%1$s NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
          PartitionName=all Nodes=node Default=YES State=UP
          """
          .formatted(
              host,
              System.getProperty("user.name"),
              home,
              controller.getLocalPort(),
              node.getLocalPort());
    }
  }

  private static Path program(String name) {
    return Arrays.stream((System.getenv("PATH") + ":/usr/sbin").split(":"))
        .map(folder -> Path.of(folder, name))
        .filter(Files::isExecutable)
        .findFirst()
        .orElse(null);
  }

  private ProcessBuilder builder(String... command) {
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
    builder.command().set(0, program(command[0]).toString());
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.matches("(SLURM|SBATCH|SQUEUE|SCANCEL|SINFO)_.*"));
    builder.environment().put("SLURM_CONF", home.resolve("slurm.conf").toString());
    return builder;
  }

  private void daemon(String... command) throws IOException {
    daemons.add(
        builder(command)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(home.resolve("log").toFile()))
            .start());
  }

  /** Runs a command against this cluster, and returns what it said. */
  String run(String... command) throws IOException {
    return new String(builder(command).start().getInputStream().readAllBytes());
  }

  void await(Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(PATIENCE_MINUTES);
    while (!condition.call()) {
      if (System.nanoTime() > deadline || !daemons.stream().allMatch(Process::isAlive)) {
        fail("Slurm has stopped or hangs:\n" + Files.readString(home.resolve("log")));
      }
      Thread.sleep(100);
    }
  }

  void awaitEmptyQueue() throws Exception {
    await(() -> run("squeue", "-h").isBlank());
  }

  @Override
  public void close() throws Exception {
    try {
      if (daemons.size() == 3 && daemons.stream().allMatch(Process::isAlive)) {
        run("scancel", "--partition=all");
        awaitEmptyQueue();
      }
    } finally {
      Collections.reverse(daemons);
      for (Process daemon : daemons) {
        daemon.destroy();
        if (!daemon.waitFor(20, TimeUnit.SECONDS)) {
          daemon.destroyForcibly().waitFor();
        }
      }
    }
  }
}
