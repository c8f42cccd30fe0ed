library "Roku_Ads.brs"
print "the rest still runs"
