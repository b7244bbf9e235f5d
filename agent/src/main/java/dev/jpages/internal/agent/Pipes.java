package dev.jpages.internal.agent;

import dev.jpages.internal.wire.Rendezvous;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.util.Map;
import java.util.Objects;
import jdk.internal.misc.VM;

/**
 * Answers the command over the two named pipes that it has made. A socket would initialise the
 * JDK's networking and SecureRandom, whose settings the application may not have chosen yet.
 */
final class Pipes implements Runnable {
  private final InputStream requests;
  private final OutputStream answers;

  private Pipes(InputStream requests, OutputStream answers) {
    this.requests = requests;
    this.answers = answers;
  }

  /** Opens the pipes, and answers in a thread that ends when the command closes its ends. */
  static Thread answerIn(File directory, String threadName) throws IOException {
    requireTrusted(directory);
    Pipes pipes =
        open(new File(directory, Rendezvous.REQUESTS), new File(directory, Rendezvous.ANSWERS));
    try {
      return Daemons.start(threadName, pipes);
    } catch (OutOfMemoryError noThread) {
      pipes.close();
      throw noThread;
    }
  }

  /** The command may have given up, and anybody can then make a directory of that name. */
  private static void requireTrusted(File directory) throws IOException {
    Map<String, Object> attributes =
        Files.readAttributes(directory.toPath(), "unix:uid,isDirectory", LinkOption.NOFOLLOW_LINKS);
    boolean trusted =
        attributes.get("uid") instanceof Integer owner
            && (owner == 0 || owner == (int) VM.geteuid());
    if (!trusted || !Objects.equals(attributes.get("isDirectory"), true)) {
      throw new IOException(directory + " is not of root or of this JVM's user");
    }
  }

  // Opening one end of a pipe waits for the other. While both ends are held here, nothing waits.
  @SuppressWarnings("try")
  private static Pipes open(File requests, File answers) throws IOException {
    if (!requests.exists() || !answers.exists()) {
      throw new IOException("the command has gone");
    }
    try (RandomAccessFile heldRequests = new RandomAccessFile(requests, "rw");
        RandomAccessFile heldAnswers = new RandomAccessFile(answers, "rw")) {
      InputStream in = new FileInputStream(requests);
      try {
        return new Pipes(in, new FileOutputStream(answers, true));
      } catch (IOException e) {
        in.close();
        throw e;
      }
    }
  }

  @Override
  public void run() {
    try {
      answers.write(Rendezvous.GREETING);
      Conversation.answerAll(
          new BufferedInputStream(requests, 256), new BufferedOutputStream(answers));
    } catch (IOException e) {
      // The command has hung up, which is how every conversation ends.
    } finally {
      close();
    }
  }

  private void close() {
    try (requests) {
      answers.close();
    } catch (IOException e) {
      // The descriptors are free all the same.
    }
  }
}
