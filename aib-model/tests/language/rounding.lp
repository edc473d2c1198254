Minimize
 obj: 0.006999999999999999 x(0) + 0.048999999999999995 x(1) + 0.091 x(2) + 0.48613138686131396 dual_share(0)
   + 0.4872727272727273 dual_share(1) + 0.9072727272727273 dual_share(2) + 0.1 dual_ub_y(0)
   + 0.7 dual_ub_y(1) + 1.3 dual_ub_y(2) + 0.21678832116788319 w_dual_share(0) + 0.21 w_dual_share(1)
   + 0.39 w_dual_share(2) + 0.1 ~constant
Subject To
 budget: x(0) + 7 x(1) + 13 x(2) <= 18.9
 dual_y(0): 0.004285714285714285 x(0) + dual_share(0) + 0.1111111111111111 dual_share(1)
   + 0.1111111111111111 dual_share(2) + dual_ub_y(0) >= 0.005238095238095238
 dual_y(1): 0.03 x(1) + 0.02727272727272727 dual_share(1) + dual_ub_y(1) >= 0.03666666666666667
 dual_y(2): 0.055714285714285716 x(2) + 0.02727272727272727 dual_share(2) + dual_ub_y(2) >= 0.0680952380952381
 on_lo_w_dual_share(0): 0.005238095238095238 x(0) - dual_share(0) + w_dual_share(0) >= 0
 on_lo_w_dual_share(1): 1.3444444444444446 x(1) - dual_share(1) + w_dual_share(1) >= 0
 on_lo_w_dual_share(2): 2.496825396825397 x(2) - dual_share(2) + w_dual_share(2) >= 0
Bounds
 ~constant = 1
Binaries
 x(0) x(1) x(2)
End
