/* The baseline of benchmarks/domains/qap.py: robust tabu search as textbooks give it, with a triangular
 * delta matrix, an O(1) update for pairs apart from the last swap, and O(n) for the others. */
#include <limits.h>
#include <stdlib.h>

#define AT(matrix, row, column) matrix[(row) * n + (column)]
#define A(i, j) AT(a, i, j)
#define B(i, j) AT(b, p[i], p[j])

static long whole_delta(int n, const int *a, const int *b, const int *p, int i, int j) {
    long delta = (A(i, i) - A(j, j)) * (B(j, j) - B(i, i)) + (A(i, j) - A(j, i)) * (B(j, i) - B(i, j));
    for (int k = 0; k < n; k++)
        if (k != i && k != j)
            delta += (A(k, i) - A(k, j)) * (B(k, j) - B(k, i)) + (A(i, k) - A(j, k)) * (B(j, k) - B(i, k));
    return delta;
}

static long delta_change(int n, const int *a, const int *b, const int *p, int i, int j, int r, int s) {
    return (A(r, i) - A(r, j) + A(s, j) - A(s, i)) * (B(s, i) - B(s, j) + B(r, j) - B(r, i))
         + (A(i, r) - A(j, r) + A(j, s) - A(i, s)) * (B(i, s) - B(j, s) + B(j, r) - B(i, r));
}

/* Moves p on from a permutation that costs `cost`, and returns the cost of the last one. */
long tabu_search(int n, const int *a, const int *b, int *p, long cost, long iterations) {
    long *delta = malloc(sizeof(long) * n * n), *tabu = malloc(sizeof(long) * n * n), best = cost;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            AT(tabu, i, j) = -1 - (n * i + j);
            if (i < j) AT(delta, i, j) = whole_delta(n, a, b, p, i, j);
        }
    for (long now = 0; now < iterations; now++) {
        long least = LONG_MAX, overdue = now - 2L * n * n;
        int r = -1, s = -1, has_aspired = 0;
        for (int i = 0; i < n; i++)
            for (int j = i + 1; j < n; j++) {
                long d = AT(delta, i, j), first = AT(tabu, i, p[j]), second = AT(tabu, j, p[i]);
                int aspires = first < overdue || second < overdue || cost + d < best;
                int is_allowed = first < now || second < now;
                if (aspires ? !has_aspired || d < least : !has_aspired && is_allowed && d < least)
                    r = i, s = j, least = d, has_aspired = aspires;
            }
        if (r < 0) continue;
        AT(tabu, r, p[r]) = now + n / 10 + rand() % n;
        AT(tabu, s, p[s]) = now + n / 10 + rand() % n;
        int held = p[r];
        p[r] = p[s], p[s] = held;
        cost += least;
        if (cost < best) best = cost;
        for (int i = 0; i < n; i++)
            for (int j = i + 1; j < n; j++)
                if (i == r || i == s || j == r || j == s) AT(delta, i, j) = whole_delta(n, a, b, p, i, j);
                else AT(delta, i, j) += delta_change(n, a, b, p, i, j, r, s);
    }
    free(delta), free(tabu);
    return cost;
}
