package org.canbench.model.file;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;

/** Puts file errors into words; the JDK's messages are often just a path. */
public final class FileErrors {
  private FileErrors() {}

  public static String reason(IOException error) {
    if (error instanceof NoSuchFileException || error instanceof FileNotFoundException) {
      return "no such file or folder";
    }
    if (error instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (error instanceof FileAlreadyExistsException || error instanceof NotDirectoryException) {
      return "a file is in the way";
    }
    if (error instanceof FileSystemException failure && failure.getReason() != null) {
      return failure.getReason();
    }
    return Objects.requireNonNullElse(error.getMessage(), error.getClass().getSimpleName());
  }
}
