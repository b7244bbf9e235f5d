package dev.jpages.internal.hotspot;

import java.io.IOException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Which flags a JVM's options name, whatever it then made of them. The JVM's own lists have the
 * options from files and the environment too, in the order that counts. Their values are not kept.
 */
final class JvmOptions {
  private static final int MAX_OPTIONS = 8192;
  private static final String FLAG = "-XX:";
  private static final Map<String, String> SHORT_FORMS =
      Map.of(
          "-Xms", "InitialHeapSize",
          "-Xmx", "MaxHeapSize",
          "-Xss", "ThreadStackSize",
          "-Xmaxjitcodesize", "ReservedCodeCacheSize");

  private final Set<String> named = new HashSet<>();
  private final Set<String> turnedOn = new HashSet<>();

  JvmOptions(VmStructs vm) throws IOException {
    // The lines of -XX:Flags=FILE and .hotspotrc lack the prefix, and the arguments override them.
    read(vm, "Arguments::_jvm_flags_array", "Arguments::_num_jvm_flags", FLAG);
    read(vm, "Arguments::_jvm_args_array", "Arguments::_num_jvm_args", "");
  }

  boolean name(String flag) {
    return named.contains(flag);
  }

  boolean turnOn(String flag) {
    return turnedOn.contains(flag);
  }

  private void read(VmStructs vm, String array, String length, String prefix) throws IOException {
    long first = vm.word(array);
    int count = VmStructs.bounded(vm.int32(0, length), MAX_OPTIONS, "options");
    for (int i = 0; i < count; i++) {
      add(prefix + vm.text(first + (long) i * Long.BYTES));
    }
  }

  private void add(String option) {
    if (option.startsWith(FLAG + "+")) {
      named.add(option.substring(FLAG.length() + 1));
      turnedOn.add(option.substring(FLAG.length() + 1));
    } else if (option.startsWith(FLAG + "-")) {
      named.add(option.substring(FLAG.length() + 1));
      turnedOn.remove(option.substring(FLAG.length() + 1));
    } else if (option.startsWith(FLAG) && option.contains("=")) {
      named.add(option.substring(FLAG.length(), option.indexOf('=')));
    }
    for (Map.Entry<String, String> form : SHORT_FORMS.entrySet()) {
      if (option.startsWith(form.getKey())) {
        named.add(form.getValue());
      }
    }
  }
}
