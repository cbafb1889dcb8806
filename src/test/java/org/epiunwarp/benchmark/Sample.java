package org.epiunwarp.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** Named figures from one run of a process, or the medians of several runs. */
record Sample(Map<String, Double> figures) {
  static final String WALL = "whole process";
  static final String MEGABYTES = "peak resident MB";
  static final String SOLVE = "solve";

  private static final long POLL_MILLISECONDS = 25;

  double get(String name) {
    return figures.get(name);
  }

  /** Runs a process to its end. Its memory is known only on Linux. */
  static Sample of(ProcessBuilder command, Path log) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    double megabytes = Double.NaN;
    while (!process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
      megabytes = peakMegabytes(process, megabytes);
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    if (process.exitValue() != 0) {
      throw new IOException(command.command() + " failed:\n" + Files.readString(log));
    }
    Sample sample = new Sample(new LinkedHashMap<>());
    sample.figures.put(MEGABYTES, megabytes);
    sample.figures.put(WALL, seconds);
    return sample;
  }

  private static double peakMegabytes(Process process, double known) {
    try {
      return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
          .findAny()
          .orElse(known);
    } catch (IOException endedOrNotLinux) {
      return known;
    }
  }

  /** Runs the measurements in turn, so that a drift in the machine's speed touches all alike. */
  static List<Sample> medians(int runs, List<Callable<Sample>> measurements) throws Exception {
    List<List<Sample>> samples = new ArrayList<>();
    measurements.forEach(measurement -> samples.add(new ArrayList<>()));
    for (int run = 0; run < runs; run++) {
      for (int m = 0; m < measurements.size(); m++) {
        samples.get(m).add(measurements.get(m).call());
      }
    }
    return samples.stream().map(Sample::median).toList();
  }

  private static Sample median(List<Sample> samples) {
    Map<String, Double> medians = new LinkedHashMap<>();
    for (String name : samples.get(0).figures.keySet()) {
      double[] sorted = samples.stream().mapToDouble(s -> s.get(name)).sorted().toArray();
      medians.put(name, (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2);
    }
    return new Sample(medians);
  }
}
