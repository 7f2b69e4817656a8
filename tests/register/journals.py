"""The worked example of D3338 §7.1 and a tie, as a lab's journal has them."""

HEADER = "sample,date of sampling,customer,aromatics,density,t10,t50,t90,sulfur\n"
A = "A,2026-03-02,Aero,12.5,805.0,203,233,245,0.10\n"  # 43.378
B = "B,2026-03-03,Fuel Co,19.0,837.3,175,213,258,0.20\n"  # 42.851
C = A.replace("A,", "C,", 1)
A_AS_B = "A,2026-03-02,Aero,19.0,837.3,175,213,258,0.20\n"
JOURNAL = HEADER + A + B
DATED = ["--date", "2026-03-05"]
