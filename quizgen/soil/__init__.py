"""What an equation in the bank cannot say."""
