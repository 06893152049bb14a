package org.mortisetls.frameworks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;

/**
 * A program that knows nothing of Mortise. For each line of its input it fetches a page with the
 * client that the line names, and prints the page or the failure.
 */
final class FetchOnDemand {
  private FetchOnDemand() {}

  public static void main(String[] arguments) throws Exception {
    HttpClient jdk = HttpClient.newHttpClient();
    OkHttpClient okHttp = new OkHttpClient();
    var input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String client = input.readLine(); client != null; client = input.readLine()) {
      try {
        String page =
            client.equals("okhttp") ? fetch(okHttp, arguments[0]) : fetch(jdk, arguments[0]);
        System.out.println("outcome: " + page.strip());
      } catch (IOException e) {
        System.out.println("outcome: " + e);
      }
    }
  }

  private static String fetch(HttpClient client, String url)
      throws IOException, InterruptedException {
    return client
        .send(HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString())
        .body();
  }

  private static String fetch(OkHttpClient client, String url) throws IOException {
    try (Response response = client.newCall(new Request.Builder().url(url).build()).execute()) {
      return response.body().string();
    }
  }
}
