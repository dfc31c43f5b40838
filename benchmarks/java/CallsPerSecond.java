import AbstractClasses.ProblemDomain;

/**
 * Prints the calls a second of each heuristic of a Java HyFlex domain, one to a line.
 * Arguments: the class, the instance, and the seconds for each heuristic.
 */
public class CallsPerSecond {
    public static void main(String[] arguments) throws Exception {
        Class<?> domainClass = Class.forName(arguments[0]);
        ProblemDomain domain = (ProblemDomain) domainClass.getConstructor(long.class).newInstance(1L);
        domain.loadInstance(Integer.parseInt(arguments[1]));
        domain.setMemorySize(4);
        domain.initialiseSolution(0);
        domain.initialiseSolution(1);
        boolean altersSource = domainClass.getSimpleName().equals("TSP");
        double seconds = Double.parseDouble(arguments[2]);
        // The first round warms up Java's compiler.
        for (int round = 0; round < 2; round++) {
            for (int heuristic = 0; heuristic < domain.getNumberOfHeuristics(); heuristic++) {
                double rate = rate(domain, heuristic, seconds, altersSource);
                if (round == 1) {
                    System.out.println("rate " + rate);
                }
            }
        }
    }

    /** Every call starts from the same solution. Restoring it, where TSP needs that, is not timed. */
    static double rate(ProblemDomain domain, int heuristic, double seconds, boolean altersSource) {
        long calls = 0;
        long spent = 0;
        domain.copySolution(0, 3);
        while (spent < seconds * 1e9) {
            if (altersSource) {
                domain.copySolution(0, 3);
            }
            long started = System.nanoTime();
            domain.applyHeuristic(heuristic, 3, 1, 2);
            spent += System.nanoTime() - started;
            calls++;
        }
        return calls * 1e9 / spent;
    }
}
