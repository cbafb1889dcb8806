package org.epiunwarp.released;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import org.scijava.plugin.Parameter;

/** What a caller's compiled code or script may use of a class, a line for each. */
final class Signatures {
  private Signatures() {}

  static List<String> of(Class<?> type) {
    List<String> lines = new ArrayList<>();
    String name = type.getName();
    if (Modifier.isPublic(type.getModifiers())) {
      lines.add("type " + name);
      if (type.getSuperclass() != null && Modifier.isPublic(type.getSuperclass().getModifiers())) {
        lines.add("type " + name + " is " + type.getGenericSuperclass());
      }
      for (Type implemented : type.getGenericInterfaces()) {
        lines.add("type " + name + " is " + implemented);
      }
    }
    for (Constructor<?> constructor : type.getConstructors()) {
      lines.add("member " + constructor.toGenericString());
    }
    for (Method method : type.getDeclaredMethods()) {
      if (Modifier.isPublic(method.getModifiers()) && !method.isSynthetic()) {
        lines.add("member " + method.toGenericString());
      }
    }
    for (Field field : fields(type)) {
      Parameter parameter = field.getAnnotation(Parameter.class);
      if (parameter != null) {
        lines.add(
            "parameter %s %s %s %s"
                .formatted(name, parameter.type(), field.getType().getName(), field.getName()));
      } else if (Modifier.isPublic(field.getModifiers())) {
        lines.add("member " + field.toGenericString());
      }
    }
    lines.replaceAll(line -> line.replaceAll("\\b(java\\.lang|org\\.epiunwarp)\\.|public ", ""));
    lines.removeIf(line -> line.endsWith(" is class Object"));
    return lines;
  }

  /** A Command may inherit its parameters from a class that is not public. */
  private static List<Field> fields(Class<?> type) {
    List<Field> fields = new ArrayList<>(List.of(type.getDeclaredFields()));
    Class<?> parent = type.getSuperclass();
    if (parent != null && !Modifier.isPublic(parent.getModifiers())) {
      fields.addAll(fields(parent));
    }
    return fields;
  }
}
