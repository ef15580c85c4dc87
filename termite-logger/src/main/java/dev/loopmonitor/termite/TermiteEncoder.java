package dev.loopmonitor.termite;

import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.Map;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.encoder.EncoderBase;
import dev.loopmonitor.ecology.EcologyException;
import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.LineFormat;
import dev.loopmonitor.termite.internal.line.Origin;
import dev.loopmonitor.termite.internal.line.SyslogFormat;
import org.jspecify.annotations.Nullable;

/**
 * A Logback encoder that writes Termite's syslog lines, each ended by a newline, with the
 * MDC and key-value pairs as data. It suits any of Logback's stream appenders, and runs
 * on whichever thread they do.
 */
public final class TermiteEncoder extends EncoderBase<ILoggingEvent> {

	private Origin named = LogbackEvents.PLAIN;

	private Origin defaults = LogbackEvents.PLAIN;

	private @Nullable String ecology;

	private @Nullable String loggerField;

	private String style = "termite";

	private SyslogFormat format = new SyslogFormat(SyslogFormat.Style.TERMITE, ZoneId.systemDefault());

	/** Creates an encoder that is not yet started. */
	public TermiteEncoder() {
	}

	/** Sets an Ecology file, which gives the application, component and fields. */
	public void setEcology(String location) {
		this.ecology = location;
	}

	/** Sets the application's name. */
	public void setApplication(String application) {
		this.named = this.named.withApplication(application);
	}

	/** Sets the component. */
	public void setComponent(String component) {
		this.named = this.named.withComponent(component);
	}

	/** Sets {@code termite}, {@code standard} or {@code rfc5424}. */
	public void setFormat(String format) {
		this.style = format;
	}

	/** Adds the name of the SLF4J logger to the data, under this key. */
	public void setLoggerField(String key) {
		this.loggerField = key;
	}

	@Override
	public void start() {
		try {
			String application = (getContext() != null) ? LogbackEvents.applicationName(getContext()) : null;
			Settings settings = new Settings(LogbackEvents.ecology(this.ecology), Map.of(),
					(application != null) ? Map.of("application", application) : Map.of());
			this.defaults = this.named.passedTo(new Origin(this, settings.application(),
					settings.get("default_component").textOrNull(), settings.fields()));
			this.format = new SyslogFormat(Destinations.style(new Setting(null, "format", this.style)),
					ZoneId.systemDefault());
			super.start();
		}
		catch (TermiteConfigurationException | EcologyException ex) {
			addError(ex.getMessage());
		}
	}

	@Override
	public byte[] encode(ILoggingEvent logged) {
		Event event = LogbackEvents.convert(logged, LogbackEvents.PLAIN, this.loggerField)
			.passedTo(this.defaults, 0, null);
		String header = this.format.header(event, false);
		String trailer = SyslogFormat.trailer(event);
		StringBuilder lines = new StringBuilder(256);
		for (String line : SyslogFormat.lines(event, LineFormat.PLAIN)) {
			// A carriage return could end the line, so it gets rsyslog's spelling.
			lines.append(header).append(line.replace("\r", "#015")).append(trailer).append('\n');
		}
		return lines.toString().getBytes(StandardCharsets.UTF_8);
	}

	@Override
	public byte @Nullable [] headerBytes() {
		return null;
	}

	@Override
	public byte @Nullable [] footerBytes() {
		return null;
	}

}
