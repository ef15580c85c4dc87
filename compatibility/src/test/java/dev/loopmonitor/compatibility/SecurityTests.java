package dev.loopmonitor.compatibility;

import java.nio.charset.StandardCharsets;
import java.util.Base64;

import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Spring Security in front of the endpoint, and of a handler that it moves to a
 * scheduler.
 */
class SecurityTests {

	@OnEachStack
	void oneRuleGuardsTheEndpointAndItsDashboard(Cell cell) throws Exception {
		try (Application application = Application.start(cell, "security")) {
			assertStatus(application, 401);
			assertThat(application.get("/block")).startsWith("parallel-");
			signIn(application, "customer");
			assertStatus(application, 403);
			signIn(application, "operator");
			assertStatus(application, 200);
			JsonNode stall = application.awaitBlame("com.example.security.SecurityApplication.block");
			assertThat(stall.path("route").asString()).isEqualTo("GET /block");
			assertThat(stall.path("group").asString()).isEqualTo("parallel");
			assertThat(application.list("unwatched")).isEmpty();
			application.assertUntroubled();
		}
	}

	private static void signIn(Application application, String user) {
		application.useHeaders("Authorization",
				"Basic " + Base64.getEncoder().encodeToString((user + ":" + user).getBytes(StandardCharsets.UTF_8)));
	}

	private static void assertStatus(Application application, int status) throws Exception {
		assertThat(application.status(Application.ENDPOINT)).isEqualTo(status);
		assertThat(application.status(Application.ENDPOINT + "/dashboard")).isEqualTo(status);
	}

}
