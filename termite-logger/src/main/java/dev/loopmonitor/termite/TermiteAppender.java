package dev.loopmonitor.termite;

import java.util.HashMap;
import java.util.Map;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import dev.loopmonitor.ecology.EcologyException;
import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.Origin;
import dev.loopmonitor.termite.internal.sink.Channel;
import org.jspecify.annotations.Nullable;

/**
 * A Logback appender that sends ordinary SLF4J logging to Termite's sinks, with the MDC
 * and key-value pairs as data. It is as safe on an event loop as {@link TermiteLogger}.
 * <p>
 * With no destination of its own it writes to the logger that
 * {@linkplain TermiteLogger#serveAppenders() serves appenders}, which in Spring is the
 * bean. Given an Ecology file or any syslog setting, it has a logger to itself. Either
 * way, nothing that it takes goes back to SLF4J.
 */
public final class TermiteAppender extends UnsynchronizedAppenderBase<ILoggingEvent> {

	private final Map<String, String> syslog = new HashMap<>();

	private @Nullable String ecology;

	private Origin origin = LogbackEvents.PLAIN;

	private @Nullable String loggerField;

	private volatile @Nullable Dispatcher own;

	/** Creates an appender that is not yet started. */
	public TermiteAppender() {
	}

	/** Sets an Ecology file, whose sinks and settings are used. */
	public void setEcology(String location) {
		this.ecology = location;
	}

	/** Sets the host of syslog. */
	public void setHost(String host) {
		this.syslog.put("syslog_host", host);
	}

	/** Sets the UDP port of syslog. */
	public void setPort(String port) {
		this.syslog.put("syslog_port", port);
	}

	/** Sets the path of the system's syslog socket. */
	public void setSocket(String path) {
		this.syslog.put("syslog_socket", path);
	}

	/** Sets {@code udp}, {@code libc} or {@code auto}. */
	public void setTransport(String transport) {
		this.syslog.put("transport", transport);
	}

	/** Sets {@code termite}, {@code standard} or {@code rfc5424}. */
	public void setFormat(String format) {
		this.syslog.put("syslog_format", format);
	}

	/** Sets the application's name. */
	public void setApplication(String application) {
		this.origin = this.origin.withApplication(application);
	}

	/** Sets the component. */
	public void setComponent(String component) {
		this.origin = this.origin.withComponent(component);
	}

	/** Adds the name of the SLF4J logger to the data, under this key. */
	public void setLoggerField(String key) {
		this.loggerField = key;
	}

	@Override
	public void start() {
		if (isStarted()) {
			return;
		}
		if (this.ecology == null && this.syslog.isEmpty()) {
			SharedTarget.appenderStarted();
		}
		else {
			try {
				Dispatcher logger = build().dispatcher();
				AppenderLoggers.add(logger);
				this.own = logger;
			}
			catch (TermiteConfigurationException | EcologyException ex) {
				addError(ex.getMessage());
				return;
			}
		}
		super.start();
	}

	private TermiteLogger build() {
		TermiteBuilder builder = TermiteLogger.builder()
			.warnings(this::addWarn)
			.ecology(LogbackEvents.ecology(this.ecology))
			.option("application", LogbackEvents.applicationName(getContext()));
		this.syslog.forEach(builder::override);
		return ((this.ecology != null) ? builder : builder.sinks(SinkSettings.of("syslog"))).build();
	}

	@Override
	protected void append(ILoggingEvent event) {
		Dispatcher logger = this.own;
		Dispatcher target = (logger != null) ? logger : SharedTarget.current();
		if (isEcho(event) || (target != null && !wants(target, event))) {
			return;
		}
		Event converted = LogbackEvents.convert(event, this.origin, this.loggerField);
		if (logger != null) {
			logger.acceptFromSlf4j(converted);
		}
		else {
			SharedTarget.accept(converted);
		}
	}

	private static boolean wants(Dispatcher target, ILoggingEvent event) {
		return target.threshold.admits(LogbackEvents.severityOf(event))
				&& !target.mirrored.contains(String.valueOf(event.getLoggerName()));
	}

	/** Tells whether a sink logged this as it wrote, as a redirected console would. */
	private static boolean isEcho(ILoggingEvent event) {
		String thread = event.getThreadName();
		return thread != null && thread.startsWith(Channel.THREAD_PREFIX)
				&& !Diagnostics.LOGGER.equals(event.getLoggerName());
	}

	@Override
	public void stop() {
		if (!isStarted()) {
			return;
		}
		super.stop();
		Dispatcher logger = this.own;
		this.own = null;
		if (logger != null) {
			AppenderLoggers.remove(logger);
			logger.close();
		}
		else {
			SharedTarget.appenderStopped();
		}
	}

	/** Returns the appender's own logger, or null if it writes to the shared one. */
	@Nullable Dispatcher own() {
		return this.own;
	}

}
