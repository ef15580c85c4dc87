package dev.loopmonitor.ecology;

import org.jspecify.annotations.Nullable;

/**
 * An Ecology file cannot be used. The message names the file, the fault and the remedy.
 */
public final class EcologyException extends RuntimeException {

	private static final long serialVersionUID = 1L;

	EcologyException(String message) {
		super(message);
	}

	EcologyException(String file, String fault) {
		this(file, fault, null);
	}

	EcologyException(String file, String fault, @Nullable Throwable cause) {
		super("Ecology file " + file + ": " + fault, cause);
	}

}
