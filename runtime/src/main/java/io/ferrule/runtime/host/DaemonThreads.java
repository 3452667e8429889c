package io.ferrule.runtime.host;

/** The launcher's threads, none of which keeps the process alive. */
public final class DaemonThreads {

  private DaemonThreads() {}

  public static Thread daemon(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    return thread;
  }

  public static void start(String name, Runnable work) {
    daemon(name, work).start();
  }
}
