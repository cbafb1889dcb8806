package org.epiunwarp.remark;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What a job has to tell the user, each remark once. Any thread may add to it. */
public final class Remarks {
  private final Set<Remark> said = new LinkedHashSet<>();

  public synchronized void add(Remark remark) {
    said.add(remark);
  }

  public synchronized void addAll(Collection<Remark> remarks) {
    said.addAll(remarks);
  }

  /** The lightest first, and otherwise as they were made. */
  public synchronized List<Remark> all() {
    List<Remark> all = new ArrayList<>(said);
    all.sort(Comparator.comparing(Remark::severity));
    return all;
  }

  public List<Remark> of(Severity severity) {
    return all().stream().filter(r -> r.severity() == severity).collect(Collectors.toList());
  }

  public List<Cause> causes() {
    return all().stream().map(remark -> remark.cause).collect(Collectors.toList());
  }

  public List<String> texts(Severity severity, Spelling spelling) {
    return of(severity).stream().map(r -> r.spelt(spelling)).collect(Collectors.toList());
  }

  /** All of them, each labelled as what it is. */
  public List<String> sentences(Spelling spelling) {
    return all().stream().map(remark -> remark.labelled(spelling)).collect(Collectors.toList());
  }

  @Override
  public String toString() {
    return all().toString();
  }
}
