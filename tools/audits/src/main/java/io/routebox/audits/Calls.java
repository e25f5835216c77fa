package io.routebox.audits;

import io.routebox.Call;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Sequences of calls for generated programs. Most have ordinary ids, and the rest an odd value in
 * one place.
 */
final class Calls {
  private static final List<Object> ODD =
      Arrays.asList(
          null,
          null,
          0,
          1,
          -1,
          -105,
          7L,
          55,
          97,
          Integer.MAX_VALUE,
          Integer.MIN_VALUE,
          (1L << 53) - 1,
          Long.MAX_VALUE,
          Long.MIN_VALUE,
          7.0,
          2.5,
          true,
          false,
          "",
          "7",
          "a",
          "007",
          "-7",
          " 7",
          "7x",
          "7\n",
          "\u0667",
          "TITLE",
          "\u0130\u00df",
          "a\ud83d\ude00",
          "length",
          "x".repeat(600),
          List.of(7),
          Map.of("id", 7));

  private static final List<String> TENANTS = List.of("acme", "globex", "Initech", "a");

  private Calls() {}

  static List<Call> sequence(Random random, int count) {
    List<Call> calls = new ArrayList<>();
    // Few odd values in one sequence, so that each meets the decisions of the others.
    List<Object> odd = random.ints(8, 0, ODD.size()).mapToObj(ODD::get).toList();
    for (int i = 0; i < count; i++) {
      Object id =
          switch (random.nextInt(3)) {
            case 0 -> random.nextInt(120);
            case 1 -> random.nextInt(10_000_000);
            default -> (Object) (4_000_000_000L + random.nextInt(1_000_000));
          };
      String tenant = TENANTS.get(random.nextInt(TENANTS.size()));
      Object[] places = {
        id, id, "SO-" + id, id.toString(), tenant, random.nextInt(4) == 0 ? null : "u" + id
      };
      if (random.nextBoolean()) {
        places[random.nextInt(places.length)] = odd.get(random.nextInt(odd.size()));
      }
      Map<String, Object> order = new HashMap<>();
      order.put("id", places[1]);
      order.put("code", places[2]);
      Map<String, Object> attachments = new HashMap<>();
      attachments.put("user", places[3]);
      attachments.put("tenant", places[4]);
      attachments.put("trace", places[5]);
      attachments.put("json", "{\"id\": " + id + ", \"plan\": \"" + tenant + "\"}");
      attachments.values().removeIf(value -> value == null);
      calls.add(
          Call.of(
              random.nextInt(4) == 0 ? "put" : "get",
              Arrays.asList(places[0], order),
              attachments));
    }
    return calls;
  }

  static String describe(Call call) {
    return call.method() + call.arguments() + " " + call.attachments();
  }
}
