using System;
using System.Collections;

namespace LinearFitness
{
    // Minimise 10 x0 + 11 x1 with x0 + x1 >= 11, x0 - x1 <= 5 and 7 x0 + 12 x1 >= 35.
    public class Linear
    {
        private readonly double[] prices;

        // One-time set-up goes here. The constructor may be private.
        private Linear()
        {
            prices = new double[] { 10, 11 };
        }

        public int Evaluate(ArrayList x, ArrayList f, ArrayList g, ArrayList h, int rank, bool terminated)
        {
            if (terminated)
            {
                return 0;
            }
            double x0 = (double)x[0];
            double x1 = (double)x[1];
            f.Add(prices[0] * x0 + prices[1] * x1);
            // How far each constraint is missed. 0 means satisfied.
            g.Add(Math.Max(0, 11 - (x0 + x1)));
            g.Add(Math.Max(0, x0 - x1 - 5));
            g.Add(Math.Max(0, 35 - (7 * x0 + 12 * x1)));
            return 1;
        }
    }
}
