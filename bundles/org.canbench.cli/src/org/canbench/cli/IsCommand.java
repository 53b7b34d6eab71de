package org.canbench.cli;

/** Tells the start scripts by its exit status whether a word is a command. */
public final class IsCommand {
  private IsCommand() {}

  public static void main(String[] words) {
    System.exit(words[0].startsWith("-") || CommandTree.has(words[0]) ? 0 : 1);
  }
}
