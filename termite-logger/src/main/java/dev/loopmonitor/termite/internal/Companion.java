package dev.loopmonitor.termite.internal;

import java.util.Map;

import dev.loopmonitor.termite.internal.line.Severity;

/**
 * Brings the events of one SLF4J logger to Termite's own sinks, so that no place gets
 * them twice. Its owner passes it each event that it gives to that logger. Any thread may
 * call it, but it inspects Logback's configuration, so keep it off event loops.
 *
 * @see Companions
 */
public interface Companion extends AutoCloseable {

	/**
	 * Logs to the sinks that the SLF4J logger does not reach. Syslog gets only the first
	 * line, since it would make a record of each, and repeat the data in all.
	 */
	void log(Severity severity, String message, Map<String, ?> data);

	/** Lets appenders take the SLF4J logger's events again. */
	@Override
	void close();

}
