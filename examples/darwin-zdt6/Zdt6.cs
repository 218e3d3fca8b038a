using System;
using System.Collections;

namespace Zdt6Fitness
{
    // Problem 6 of Zitzler, Deb and Thiele (2000). Its front is f2 = 1 - f1^2, for f1 from 0.28 to 1.
    public class Zdt6
    {
        public int Evaluate(ArrayList x, ArrayList f, ArrayList g, ArrayList h, int rank, bool terminated)
        {
            if (terminated)
            {
                return 0;
            }
            double first = (double)x[0];
            double rest = 0;
            for (int i = 1; i < x.Count; i++)
            {
                rest += (double)x[i];
            }
            double f1 = 1 - Math.Exp(-4 * first) * Math.Pow(Math.Sin(6 * Math.PI * first), 6);
            double distance = 1 + 9 * Math.Pow(rest / (x.Count - 1), 0.25);
            f.Add(f1);
            f.Add(distance * (1 - Math.Pow(f1 / distance, 2)));
            return 1;
        }
    }
}
