package dev.loopmonitor.autoconfigure.actuate;

import java.util.Map;

import dev.loopmonitor.loop.LoopMonitor;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** The {@code loopmonitor} endpoint. Not for event loops. */
@Endpoint(id = "loopmonitor")
public class LoopMonitorEndpoint {

	private final LoopMonitor monitor;

	public LoopMonitorEndpoint(LoopMonitor monitor) {
		this.monitor = monitor;
	}

	/** Returns all that the monitor knows. Reading resets nothing. */
	@ReadOperation
	public Map<String, Object> report() {
		return OperationResponseBody.of(SnapshotJson.of(this.monitor.snapshot()));
	}

}
