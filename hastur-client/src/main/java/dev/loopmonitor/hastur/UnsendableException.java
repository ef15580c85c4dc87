package dev.loopmonitor.hastur;

import dev.loopmonitor.support.DatagramSender;
import dev.loopmonitor.support.Snapshot;

/**
 * Says why one message can never be sent, whatever the state of the network.
 */
final class UnsendableException extends RuntimeException {

	private static final long serialVersionUID = 1L;

	UnsendableException(String reason) {
		super(reason, null, false, false);
	}

	UnsendableException(Snapshot.Problem problem) {
		this(explain(problem));
	}

	static String explain(Snapshot.Problem problem) {
		return switch (problem) {
			case CYCLIC -> "a map or list contains itself";
			case TOO_DEEP -> "maps and lists are nested more than " + Snapshot.MAX_DEPTH + " deep";
			case TOO_LARGE -> "it is larger than the " + DatagramSender.MAX_BYTES + " bytes of a datagram";
			case UNREADABLE -> "reading one of its values threw an exception";
		};
	}

}
